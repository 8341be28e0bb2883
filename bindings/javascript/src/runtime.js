// Starts the .NET runtime that the engine is compiled with.

// Each file is named in the one form that bundlers recognise. They copy it unchanged, and give its new address here.
const FILES = new Map([
  ['dotnet.js', new URL('../runtime/dotnet.js', import.meta.url)],
  ['dotnet.native.js', new URL('../runtime/dotnet.native.js', import.meta.url)],
  ['dotnet.runtime.js', new URL('../runtime/dotnet.runtime.js', import.meta.url)],
  ['dotnet.native.wasm', new URL('../runtime/dotnet.native.wasm', import.meta.url)],
  ['Straight.Core.wasm', new URL('../runtime/Straight.Core.wasm', import.meta.url)],
  ['Straight.Wasm.wasm', new URL('../runtime/Straight.Wasm.wasm', import.meta.url)],
  ['System.Private.CoreLib.wasm', new URL('../runtime/System.Private.CoreLib.wasm', import.meta.url)],
  [
    'System.Runtime.InteropServices.JavaScript.wasm',
    new URL('../runtime/System.Runtime.InteropServices.JavaScript.wasm', import.meta.url),
  ],
]);

/**
 * The functions of src/Straight.Wasm/Exports.cs.
 * @typedef {object} Exports
 * @property {() => string} Version
 * @property {(input: number, length: number) => number} Reserve
 * @property {(name: string, value: number, second: number) => void} SetOption
 * @property {(job: string, numbers: number[], reportsProgress: boolean) => void} Run
 */

/**
 * The functions that src/Straight.Wasm/Outputs.cs calls.
 * @typedef {object} Imports
 * @property {(name: string, address: number, byteCount: number) => void} receive
 * @property {(fraction: number) => boolean} report
 * @property {(code: import('./errors.js').ErrorCode, message: string) => void} fail
 */

/**
 * @typedef {object} Runtime
 * @property {Exports} exports
 * @property {() => Uint8Array} memory The engine's memory. A view is valid only until the next call, which may grow it.
 */

/**
 * @param {Imports} imports
 * @returns {Promise<Runtime>}
 */
export async function startRuntime(imports) {
  // In a worker that already listens for messages, the runtime would otherwise take itself for one of its own threads.
  if ('importScripts' in globalThis) {
    Object.assign(globalThis, { dotnetSidecar: true });
  }

  const { dotnet } = await import(/* @vite-ignore */ /* webpackIgnore: true */ String(locate('loader', 'dotnet.js')));
  const runtime = await dotnet.withResourceLoader(locate).create();
  runtime.setModuleImports('straight', imports);
  const assembly = await runtime.getAssemblyExports('Straight.Wasm');
  return { exports: assembly.Straight.Wasm.Exports, memory: runtime.localHeapViewU8 };
}

/**
 * The address of one of the runtime's files.
 * @param {string} _kind
 * @param {string} name
 */
function locate(_kind, name) {
  // Vite's development server moves a package's code to node_modules/.vite, and leaves its other files behind.
  return FILES.get(name)?.href.replace('/node_modules/.vite/runtime/', '/node_modules/straight/runtime/');
}
