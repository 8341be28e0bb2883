// The options of detection. Their types are checked here, and their values by the engine.
import { shown, StraightError } from './errors.js';

/** @typedef {readonly [number, number]} Range */

/** @typedef {{ progress?: import('./bridge.js').Progress }} ProgressOption */

/**
 * Python's options, in camel case. The manual's page of options explains each. Undefined or null leaves one to the
 * preset or the image.
 * @typedef {object} Options
 * @property {'default' | 'paper' | 'fast'} [preset]
 * @property {'edges' | 'strokes'} [mode] Strokes are the centre lines of drawn lines.
 * @property {'same' | 'any'} [polarity] Whether the brighter side of an edge may change along it.
 * @property {'rgb' | 'bgr'} [channelOrder]
 * @property {'any' | 'dark' | 'light'} [ink] Which strokes to find.
 * @property {'score' | 'structure'} [order] Structure puts the main lines of a room or a building first.
 * @property {number | null} [minLength] In pixels.
 * @property {number | null} [maxSegments]
 * @property {Range | null} [angleRange] In degrees from +x towards +y, modulo 180.
 * @property {Range | null} [widthRange] Of strokes, in pixels.
 * @property {Range | null} [valueRange] The samples' black and white levels.
 * @property {number | null} [maxBend] As a share of a segment's length.
 * @property {number | null} [maxGap] In pixels.
 * @property {number | null} [scale]
 * @property {number | null} [edgeThreshold]
 * @property {number | null} [bins]
 * @property {number | null} [windowRadius]
 * @property {number | null} [prominence]
 * @property {number | null} [uncertaintyRadius]
 * @property {number | null} [positionRange]
 * @property {number | null} [mapSize]
 * @property {number | null} [removalAngle]
 * @property {number | null} [focalPrior] For the camera: a likely focal length in pixels.
 * @property {number | null} [threads] It is accepted, but one thread does the work.
 * @property {boolean} [color] False ignores edges of colour alone.
 * @property {boolean} [describe] Gives each segment a descriptor, for matching.
 * @property {boolean} [lens] For the camera: false assumes a pinhole.
 * @property {boolean} [nested] For quadrilaterals: also gives those that lie within another.
 * @property {boolean} [text] For drawings: keeps isolated text.
 */

/** @typedef {(name: string, value: unknown) => number[]} Reader */

const MAX_INTEGER = 2 ** 31 - 1;

/** @type {Record<keyof Options, Reader>} */
const READERS = {
  preset: choiceOf('default', 'paper', 'fast'),
  mode: choiceOf('edges', 'strokes'),
  polarity: choiceOf('same', 'any'),
  channelOrder: choiceOf('rgb', 'bgr'),
  ink: choiceOf('any', 'dark', 'light'),
  order: choiceOf('score', 'structure'),
  minLength: oneNumber,
  maxSegments: oneInteger,
  angleRange: pair,
  widthRange: pair,
  valueRange: pair,
  maxBend: oneNumber,
  maxGap: oneInteger,
  scale: oneInteger,
  edgeThreshold: oneNumber,
  bins: oneInteger,
  windowRadius: oneNumber,
  prominence: oneNumber,
  uncertaintyRadius: oneNumber,
  positionRange: oneNumber,
  mapSize: oneInteger,
  removalAngle: oneNumber,
  focalPrior: oneNumber,
  threads: oneInteger,
  color: oneSwitch,
  describe: oneSwitch,
  lens: oneSwitch,
  nested: oneSwitch,
  text: oneSwitch,
};

/**
 * Each option of detection as its name and two numbers.
 * @param {Options} options
 * @param {string[]} [otherNames] The call's other options, which are left to it.
 * @returns {[string, number, number][]}
 */
export function encodeOptions(options, otherNames = []) {
  checkedNames(options, [...otherNames, ...Object.keys(READERS)]);
  return Object.entries(options).flatMap(([name, value]) => {
    if (value === undefined || value === null || otherNames.includes(name)) {
      return [];
    }

    const [first, second = 0] = READERS[/** @type {keyof Options} */ (name)](name, value);
    return [([name, first, second])];
  });
}

/**
 * @template {object} T
 * @param {T} options
 */
export function checkedObject(options) {
  if (typeof options !== 'object' || options === null || Array.isArray(options) || ArrayBuffer.isView(options)) {
    throw new TypeError(`options must be an object, not ${shown(options)}`);
  }

  return options;
}

/**
 * @param {unknown} progress
 * @returns {import('./bridge.js').Progress | undefined}
 */
export function checkedProgress(progress) {
  if (progress !== undefined && progress !== null && typeof progress !== 'function') {
    throw new TypeError(`progress must be a function, not ${shown(progress)}`);
  }

  return /** @type {import('./bridge.js').Progress | undefined} */ (progress ?? undefined);
}

/**
 * Refuses any other option, since one that is misspelt would silently do nothing.
 * @template {object} T
 * @param {T} options
 * @param {string[]} names
 */
export function checkedNames(options, names) {
  const unknown = Object.keys(checkedObject(options)).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw unknownOption(unknown, names);
  }

  return options;
}

/**
 * @param {ProgressOption} options
 * @param {string[]} otherNames The call's other options.
 */
export function progressOf(options, ...otherNames) {
  return checkedProgress(checkedNames(options, [...otherNames, 'progress']).progress);
}

/**
 * NaN is refused, since it tells the engine that a number is not given.
 * @param {string} name
 * @param {unknown} value
 */
export function checkedNumber(name, value) {
  if (typeof value !== 'number' || Number.isNaN(value)) {
    throw new TypeError(`${name} must be a number, not ${shown(value)}`);
  }

  return value;
}

/**
 * Whether a value is an array or a typed array of numbers, which fill rows of some length.
 * @param {ArrayLike<unknown> | undefined} value
 * @param {number} rowLength
 */
export function isFlatList(value, rowLength) {
  const hasNumbers = Array.isArray(value) ? value.every((item) => typeof item === 'number') : ArrayBuffer.isView(value);
  return hasNumbers && Number(value?.length) % rowLength === 0;
}

/** @type {Reader} */
export function pair(name, value) {
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  const items = isList ? Array.from(/** @type {ArrayLike<unknown>} */ (value)) : [];
  if (items.length !== 2) {
    throw new TypeError(`${name} must be a pair of numbers, not ${shown(value)}`);
  }

  return items.map((item) => checkedNumber(`each end of ${name}`, item));
}

/** @type {Reader} */
export function oneSwitch(name, value) {
  if (typeof value !== 'boolean') {
    throw new TypeError(`${name} must be true or false, not ${shown(value)}`);
  }

  return [Number(value)];
}

/** @type {Reader} */
function oneNumber(name, value) {
  return [checkedNumber(name, value)];
}

/**
 * A huge one is clamped, and the engine then refuses it, unless it is a limit that means "all".
 * @type {Reader}
 */
function oneInteger(name, value) {
  if (!Number.isInteger(value) && value !== Infinity) {
    throw new TypeError(`${name} must be an integer, not ${shown(value)}`);
  }

  return [Math.max(-MAX_INTEGER, Math.min(Number(value), MAX_INTEGER))];
}

/**
 * @param {string[]} choices In the order of the engine's enum.
 * @returns {Reader}
 */
function choiceOf(...choices) {
  return (name, value) => {
    const index = choices.findIndex((choice) => choice === value);
    if (index < 0) {
      const message = `${name} must be ${choices.map(shown).join(' or ')}, not ${shown(value)}`;
      throw new StraightError('invalid-argument', message);
    }

    return [index];
  };
}

/**
 * @param {string} name
 * @param {string[]} names
 */
function unknownOption(name, names) {
  const plain = name.replaceAll(/[-_]/g, '').toLowerCase();
  const meant = names.find((known) => known.toLowerCase() === plain);
  const hint = meant ? `did you mean '${meant}'?` : `the options are ${names.join(', ')}`;
  return new TypeError(`unknown option '${name}'; ${hint}`);
}
