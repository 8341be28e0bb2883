// Carries one call at a time to the engine: its arrays in, its options, its progress, and its result or its error out.
import { StraightError } from './errors.js';
import { startRuntime } from './runtime.js';

// In the order of the enum in src/Straight.Wasm/Inputs.cs.
const INPUTS = /** @type {const} */ ([
  'image',
  'mask',
  'firstSegments',
  'firstDescriptors',
  'secondSegments',
  'secondDescriptors',
  'pairs',
  'points',
  'edges',
  'camera',
  'quadrilateral',
  'polylines',
  'vertices',
  'sheet',
]);

// An input's length is a 32-bit integer.
const MAX_INPUT_BYTES = 2 ** 31 - 1;

/**
 * Receives the share of the work that is done, from 0 to 1, every 20 ms or so. It cancels the call by returning false,
 * and whatever it throws comes out of the call as it is.
 * @typedef {(fraction: number) => unknown} Progress
 */

/**
 * @typedef {object} Request
 * @property {number[]} [numbers] The arguments that src/Straight.Wasm/Jobs.cs explains for each job.
 * @property {Partial<Record<typeof INPUTS[number], ArrayBufferView>>} [inputs]
 * @property {[name: string, value: number, second: number][]} [options]
 * @property {Progress} [progress]
 */

/**
 * The bytes of each part of a result. A part that is not known is missing.
 * @typedef {Record<string, ArrayBuffer>} Reply
 */

/**
 * @typedef {object} RunningCall
 * @property {Reply} reply
 * @property {unknown[]} errors The first is thrown.
 * @property {Progress} [progress]
 */

export class Bridge {
  /** @type {import('./runtime.js').Runtime | undefined} */
  #runtime;

  /** @type {RunningCall | undefined} */
  #running;

  static async start() {
    const bridge = new Bridge();
    bridge.#runtime = await startRuntime({
      receive: (name, address, byteCount) => bridge.#receive(name, address, byteCount),
      report: (fraction) => bridge.#report(fraction),
      fail: (code, message) => bridge.#call.errors.push(new StraightError(code, message)),
    });
    return bridge;
  }

  get version() {
    return this.#engine.exports.Version();
  }

  /** The size of the engine's memory, in bytes. */
  get memoryBytes() {
    return this.#engine.memory().length;
  }

  get #engine() {
    return /** @type {import('./runtime.js').Runtime} */ (this.#runtime);
  }

  get #call() {
    return /** @type {RunningCall} */ (this.#running);
  }

  /**
   * @param {string} job
   * @param {Request} request
   * @returns {Reply}
   */
  run(job, { numbers = [], inputs = {}, options = [], progress }) {
    if (this.#running) {
      throw new StraightError('busy', 'the library cannot be called from its own progress callback');
    }

    /** @type {RunningCall} */
    const call = { reply: {}, errors: [], progress };
    this.#running = call;
    try {
      INPUTS.forEach((name, index) => this.#write(index, inputs[name]));
      for (const option of options) {
        this.#engine.exports.SetOption(...option);
      }

      this.#engine.exports.Run(job, numbers, progress !== undefined);
      this.#throwIfFailed();
      return call.reply;
    } finally {
      this.#running = undefined;
    }
  }

  /**
   * This is the only copy of an image that is made.
   * @param {number} input
   * @param {ArrayBufferView | undefined} array
   */
  #write(input, array) {
    if (!array) {
      return;
    }

    if (array.byteLength > MAX_INPUT_BYTES) {
      throw new StraightError('out-of-memory', `${array.byteLength} bytes are more than WebAssembly can hold`);
    }

    const address = this.#engine.exports.Reserve(input, array.byteLength);
    this.#throwIfFailed();
    this.#engine.memory().set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), address);
  }

  #throwIfFailed() {
    if (this.#call.errors.length > 0) {
      throw this.#call.errors[0];
    }
  }

  /**
   * @param {string} name
   * @param {number} address
   * @param {number} byteCount
   */
  #receive(name, address, byteCount) {
    this.#call.reply[name] = this.#engine.memory().slice(address, address + byteCount).buffer;
  }

  /** @param {number} fraction */
  #report(fraction) {
    try {
      return this.#call.progress?.(fraction) !== false;
    } catch (error) {
      // It must not unwind through the engine, which first has to end the call in order.
      this.#call.errors.push(error);
      return false;
    }
  }
}
