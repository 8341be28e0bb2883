// Straight, a line segment detector, for Node, pages and workers. Everything is computed by the engine in WebAssembly.
import { Bridge } from './bridge.js';
import { Camera, doublesOrNull } from './camera.js';
import { Drawing, resolutionsOf, textOf } from './drawing.js';
import { shown, StraightError } from './errors.js';
import { Graph } from './graph.js';
import { imageRequest } from './images.js';
import { checkedNumber, checkedObject, pair, progressOf } from './options.js';
import { Quadrilaterals } from './quadrilaterals.js';
import { packSegments, readSegments } from './segments.js';
import { Tracker } from './tracker.js';

export { Camera, Drawing, Graph, Quadrilaterals, StraightError, Tracker };

/** @typedef {import('./images.js').Image} Image */
/** @typedef {import('./images.js').Mask} Mask */
/** @typedef {import('./options.js').Options & import('./images.js').CallOptions} Options */
/** @typedef {import('./options.js').Range} Range */
/** @typedef {import('./bridge.js').Progress} Progress */
/** @typedef {import('./segments.js').Segments} Segments */
/** @typedef {import('./tracker.js').TrackedSegments} TrackedSegments */
/** @typedef {import('./errors.js').ErrorCode} ErrorCode */
/** @typedef {import('./segments.js').GivenSegments} GivenSegments */
/** @typedef {import('./options.js').ProgressOption} ProgressOption */

/** @type {Promise<Straight> | undefined} */
let loading;

/**
 * Fetches and starts the engine. Later calls give the same object, or try again if it failed.
 * @returns {Promise<Straight>}
 */
export function load() {
  loading ??= Bridge.start().then((bridge) => new Straight(bridge), (error) => {
    loading = undefined;
    throw error;
  });
  return loading;
}

/** The library. Its calls are synchronous, so in a page give large images to a worker. Results are yours to keep. */
export class Straight {
  #bridge;

  /**
   * Call `load` to get it.
   * @param {Bridge} bridge
   */
  constructor(bridge) {
    this.#bridge = bridge;
    this.version = bridge.version;
  }

  /** The size of the engine's memory. It grows to fit the largest image so far, and is then reused. */
  get memoryBytes() {
    return this.#bridge.memoryBytes;
  }

  /**
   * Finds the line segments of an image.
   * @param {Image} image
   * @param {Options} [options]
   * @returns {Segments}
   */
  detect(image, options = {}) {
    return readSegments(this.#bridge.run('detect', imageRequest(image, options)));
  }

  /**
   * Makes a tracker, which gives the lines of a video ids that last.
   * @param {import('./options.js').Options} [options]
   */
  tracker(options = {}) {
    return new Tracker(this.#bridge, options);
  }

  /**
   * Pairs the lines of two views that were detected with `describe: true`. Unrelated images give no pairs.
   * @param {GivenSegments} first
   * @param {GivenSegments} second
   * @param {ProgressOption} [options]
   * @returns {Int32Array} For each pair, its index in the first and in the second. The most confident come first.
   */
  match(first, second, options = {}) {
    return new Int32Array(this.#bridge.run('match', twoViewRequest(first, second, progressOf(options))).pairs);
  }

  /**
   * The homography from the first view to the second, row by row, or null unless one clearly wins.
   * @param {GivenSegments} first
   * @param {GivenSegments} second
   * @param {ProgressOption & { pairs?: ArrayLike<number> }} [options] Without pairs, it matches the views itself.
   */
  homography(first, second, options = {}) {
    const request = twoViewRequest(first, second, progressOf(options, 'pairs'));
    if (!options.pairs) {
      return doublesOrNull(this.#bridge.run('homography', request).matrix);
    }

    const pairs = Int32Array.from(options.pairs);
    if (pairs.length % 2 !== 0 || pairs.some((index, at) => index !== options.pairs?.[at])) {
      throw new TypeError(`pairs must be a flat list of indices, two for each pair, not ${shown(options.pairs)}`);
    }

    const inputs = { ...request.inputs, pairs };
    return doublesOrNull(this.#bridge.run('homographyOfPairs', { ...request, inputs }).matrix);
  }

  /**
   * Calibrates the camera from the lines of a photograph.
   * @param {Image} image
   * @param {Options & { focal?: number | null, centre?: Range | null }} [options] Those two in pixels, if known.
   */
  estimateCamera(image, options = {}) {
    const { focal = null, centre = null } = checkedObject(options);
    const known = [
      focal === null ? NaN : checkedNumber('focal', focal),
      ...(centre === null ? [NaN, NaN] : pair('centre', centre)),
    ];
    const request = imageRequest(image, options, known, ['focal', 'centre']);
    return new Camera(this.#bridge, this.#bridge.run('estimateCamera', request));
  }

  /**
   * Finds the four corners of pages, receipts, cards, prints and screens.
   * @param {Image} image
   * @param {Options} [options]
   */
  quadrilaterals(image, options = {}) {
    const reply = this.#bridge.run('quadrilaterals', imageRequest(image, options));
    return new Quadrilaterals(this.#bridge, reply, [image.width, image.height]);
  }

  /**
   * Traces a drawing, for a DXF or an SVG file.
   * @param {Image} image
   * @param {Options & { dpi?: number | Range | null }} [options] The resolution may differ in x and in y.
   */
  vectorize(image, options = {}) {
    const request = imageRequest(image, options, resolutionsOf(checkedObject(options).dpi), ['dpi']);
    return new Drawing(this.#bridge, this.#bridge.run('vectorize', request));
  }

  /**
   * Joins the ends that nearly meet, and cuts the segments where they touch or cross.
   * @param {GivenSegments} segments
   * @param {ProgressOption} [options]
   */
  connect(segments, options = {}) {
    return new Graph(this.#bridge, segments, options);
  }

  /**
   * The text of a DXF file of any segments. Its origin is the image's bottom left corner, so it needs the height.
   * @param {GivenSegments} segments
   * @param {ProgressOption & { height: number, dpi?: number | Range | null }} options
   */
  toDxf(segments, options) {
    const height = checkedNumber('options.height', options?.height);
    const progress = progressOf(options, 'height', 'dpi');
    const numbers = [height, ...resolutionsOf(options.dpi)];
    const inputs = { firstSegments: packSegments('segments', segments) };
    return textOf(this.#bridge.run('dxfOfSegments', { numbers, inputs, progress }));
  }
}

/**
 * @param {GivenSegments} first
 * @param {GivenSegments} second
 * @param {Progress | undefined} progress
 * @returns {import('./bridge.js').Request}
 */
function twoViewRequest(first, second, progress) {
  const inputs = {
    firstSegments: packSegments('first', first),
    secondSegments: packSegments('second', second),
    firstDescriptors: Uint8Array.from(first.descriptors ?? []),
    secondDescriptors: Uint8Array.from(second.descriptors ?? []),
  };
  const numbers = [first, second].map((view) => (view.descriptors ? 1 : 0));
  return { numbers, inputs, progress };
}
