// The npm package. `./build.sh wasm` copies it beside this page, under the name of its folder in bindings/.
export * from './javascript/src/index.js';
