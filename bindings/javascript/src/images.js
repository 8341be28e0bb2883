// Turns an image, a mask and options into the request of a job.
import { shown, StraightError } from './errors.js';
import { checkedObject, checkedProgress, encodeOptions } from './options.js';

/**
 * An ImageData, or any object like one. Its rows are packed, and the length of `data` tells whether a pixel is gray,
 * RGB or RGBA. Alpha is laid over white.
 * @typedef {object} Image
 * @property {Uint8Array | Uint8ClampedArray | Uint16Array | Float32Array} data
 * @property {number} width
 * @property {number} height
 */

/**
 * One byte for each pixel of the image. Segments are kept where it is not zero.
 * @typedef {object} Mask
 * @property {Uint8Array | Uint8ClampedArray} data
 * @property {number} width
 * @property {number} height
 */

/**
 * @typedef {object} CallOptions
 * @property {Mask | null} [mask]
 * @property {import('./bridge.js').Progress} [progress]
 */

// The engine numbers its formats by these two lists: the channels first, and within each the type of a sample.
const CHANNELS = [1, 3, 4];
const SAMPLE_TYPES = new Map([
  ['Uint8Array', 0],
  ['Uint8ClampedArray', 0],
  ['Uint16Array', 1],
  ['Float32Array', 2],
]);
const FORMATS_PER_CHANNELS = 3;
const GRAY8 = 0;
const NO_MASK = [-1, -1];

/**
 * @param {Image} image
 * @param {import('./options.js').Options & CallOptions} options
 * @param {number[]} [ownNumbers] Those of the job itself.
 * @param {string[]} [ownNames] The options that the job has read for those.
 * @returns {import('./bridge.js').Request}
 */
export function imageRequest(image, options, ownNumbers = [], ownNames = []) {
  const { mask, progress } = checkedObject(options);
  const format = formatOf('image', image);
  if (mask && formatOf('mask', mask) !== GRAY8) {
    throw new StraightError('invalid-argument', 'mask must have one byte for each pixel');
  }

  return {
    numbers: [image.width, image.height, format, ...(mask ? [mask.width, mask.height] : NO_MASK), ...ownNumbers],
    inputs: { image: image.data, mask: mask?.data },
    options: encodeOptions(options, [...ownNames, 'mask', 'progress']),
    progress: checkedProgress(progress),
  };
}

/**
 * @param {string} name
 * @param {Image} image
 */
function formatOf(name, image) {
  if (typeof image !== 'object' || image === null || !['data', 'width', 'height'].every((key) => key in image)) {
    throw new TypeError(`${name} must be an ImageData or have data, width and height, which ${shown(image)} has not`);
  }

  // The tag, unlike instanceof, also knows the arrays of another frame.
  const { data, width, height } = image;
  const sampleType = ArrayBuffer.isView(data) ? SAMPLE_TYPES.get(data[Symbol.toStringTag]) : undefined;
  if (sampleType === undefined) {
    throw new TypeError(`${name}.data must be a Uint8Array, Uint16Array or Float32Array, not ${shown(data)}`);
  }

  if (![width, height].every((side) => Number.isInteger(side) && side >= 0)) {
    throw new TypeError(`${name} must have a whole width and height, not ${shown(width)} and ${shown(height)}`);
  }

  const channels = CHANNELS.findIndex((count) => data.length === count * width * height);
  if (channels < 0) {
    const message = `${name}.data has ${data.length} samples, which is not 1, 3 or 4 for each of ${width} x ${height}`;
    throw new StraightError('invalid-argument', `${message} pixels`);
  }

  return FORMATS_PER_CHANNELS * channels + sampleType;
}
