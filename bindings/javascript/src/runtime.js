// Starts the .NET runtime that the engine is compiled with.
import { StraightError } from './errors.js';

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

  // If the runtime itself cannot get a file, it ends a Node process. So every file is had before it starts.
  const files = new Map(await Promise.all(Array.from(FILES.keys(), getFile)));
  const { dotnet } = files.get('dotnet.js');

  /** @type {(kind: string, name: string) => string | Promise<Response>} */
  const supply = (_, name) => (isScript(name) ? addressOf(name) : Promise.resolve(files.get(name)));
  const runtime = await dotnet.withResourceLoader(supply).create();
  runtime.setModuleImports('straight', imports);
  const assembly = await runtime.getAssemblyExports('Straight.Wasm');
  return { exports: assembly.Straight.Wasm.Exports, memory: runtime.localHeapViewU8 };
}

/** @param {string} name */
function isScript(name) {
  return name.endsWith('.js');
}

/** @param {string} name */
function addressOf(name) {
  // Vite's development server moves a package's code to node_modules/.vite, and leaves its other files behind.
  return String(FILES.get(name)).replace('/node_modules/.vite/runtime/', '/node_modules/straight/runtime/');
}

/**
 * A file's name, with its module if it is a script, and else with its response.
 * @param {string} name
 */
async function getFile(name) {
  const address = addressOf(name);
  try {
    return /** @type {const} */ ([name, await (isScript(name) ? importUnbundled(address) : fetchWasm(address))]);
  } catch (error) {
    const cause = error instanceof Error ? error.message : error;
    throw new StraightError('not-loaded', `cannot load ${name} (${cause})`);
  }
}

/**
 * Bundlers leave this import alone.
 * @param {string} address
 */
function importUnbundled(address) {
  return import(/* @vite-ignore */ /* webpackIgnore: true */ address);
}

/**
 * The response has arrived whole, and is valid WebAssembly. A browser gets its own back, to keep the compiled code.
 * @param {string} address
 */
async function fetchWasm(address) {
  const response = address.startsWith('file:') ? await readInNode(address) : await fetch(address);
  if (!response.ok) {
    throw new Error(`the server answered with status ${response.status}`);
  }

  if (!WebAssembly.validate(await response.clone().arrayBuffer())) {
    throw new Error("it is damaged, or this browser lacks WebAssembly's SIMD or exceptions");
  }

  return response;
}

/** @param {string} address */
async function readInNode(address) {
  const { readFile } = await importUnbundled('node:fs/promises');
  return new Response(await readFile(new URL(address)), { headers: { 'Content-Type': 'application/wasm' } });
}
