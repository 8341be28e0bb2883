import { StraightError } from './errors.js';
import { imageRequest } from './images.js';
import { encodeOptions } from './options.js';
import { readSegments } from './segments.js';

/**
 * A frame's segments, which always have these columns.
 * @typedef {import('./segments.js').Segments & { ids: object, ages: object, descriptors: object }} TrackedSegments
 */

/**
 * Frees the memory of a tracker that was dropped without being closed.
 * @type {FinalizationRegistry<() => void>}
 */
const forgotten = new FinalizationRegistry((close) => close());

/** A detector for video, whose segments have ids that last from frame to frame. */
export class Tracker {
  #bridge;

  /**
   * The engine's number for it, until it is closed.
   * @type {number | undefined}
   */
  #number;

  /**
   * Call `tracker` to get one.
   * @param {import('./bridge.js').Bridge} bridge
   * @param {import('./options.js').Options} options
   */
  constructor(bridge, options) {
    const reply = bridge.run('openTracker', { options: encodeOptions(options) });
    this.#bridge = bridge;
    this.#number = new Int32Array(reply.number)[0];
    forgotten.register(this, closer(bridge, this.#number), this);
  }

  /**
   * The segments of the next frame. A frame that fails or is cancelled is as if it had not been given.
   * @param {import('./images.js').Image} frame
   * @param {import('./images.js').CallOptions} [options]
   */
  track(frame, options = {}) {
    const request = imageRequest(frame, options, [this.#openNumber()]);
    if (request.options?.length) {
      throw new TypeError(`give '${request.options[0][0]}' to tracker(), since it holds for all frames`);
    }

    return /** @type {TrackedSegments} */ (readSegments(this.#bridge.run('track', request)));
  }

  /** Forgets every line. Their ids are not used again. */
  reset() {
    this.#bridge.run('resetTracker', { numbers: [this.#openNumber()] });
  }

  /** Frees its memory at once. It may be called more than once. */
  close() {
    if (this.#number !== undefined) {
      closer(this.#bridge, this.#number)();
      forgotten.unregister(this);
      this.#number = undefined;
    }
  }

  #openNumber() {
    if (this.#number === undefined) {
      throw new StraightError('invalid-argument', 'the tracker is closed');
    }

    return this.#number;
  }
}

/**
 * It is made out here, so that it holds no reference to its tracker.
 * @param {import('./bridge.js').Bridge} bridge
 * @param {number} number
 */
function closer(bridge, number) {
  return () => {
    bridge.run('closeTracker', { numbers: [number] });
  };
}
