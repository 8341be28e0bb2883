// Converts between the engine's segments, which are eight floats each, and the columns that users get.
import { shown, StraightError } from './errors.js';
import { isFlatList } from './options.js';

/**
 * The segments of one image, the best first. It is plain data, so it can be kept, or posted to another thread. x runs
 * right and y down, and the centre of the top-left pixel is (0, 0).
 * @typedef {object} Segments
 * @property {number} count
 * @property {Float32Array<ArrayBuffer>} lines x1, y1, x2 and y2 of each. The brighter side of an edge is on its left.
 * @property {Float32Array<ArrayBuffer>} scores Higher is surer, and 0 is the limit of chance.
 * @property {Float32Array<ArrayBuffer>} widths Of a stroke, or of an edge's transition, in pixels.
 * @property {Float32Array<ArrayBuffer>} fills The share of a stroke's length that is inked.
 * @property {Float32Array<ArrayBuffer>} bends The sagitta, in pixels.
 * @property {Float32Array<ArrayBuffer> | null} confidences With `order: 'structure'`: how likely it is a main line.
 * @property {Uint8Array<ArrayBuffer> | null} descriptors With `describe`, or from a tracker: 32 bytes for each.
 * @property {BigInt64Array<ArrayBuffer> | null} ids From a tracker.
 * @property {Int32Array<ArrayBuffer> | null} ages From a tracker: the frames since each id was first given.
 */

/**
 * A result, or lines from anywhere.
 * @typedef {Partial<Omit<Segments, 'lines'>> & { lines: ArrayLike<number> }} GivenSegments
 */

const LINE_FLOATS = 4;
const SEGMENT_FLOATS = 8;
const DESCRIPTOR_BYTES = 32;

// The floats that follow a segment's line, each with the value that stands in if a caller has none.
const COLUMNS = /** @type {const} */ ([['scores', 0], ['widths', 0], ['fills', 1], ['bends', 0]]);

/**
 * @param {import('./bridge.js').Reply} reply
 * @returns {Segments}
 */
export function readSegments(reply) {
  const floats = new Float32Array(reply.segments);
  const count = floats.length / SEGMENT_FLOATS;
  const [scores, widths, fills, bends] = COLUMNS.map((_, at) => columnsOf(floats, SEGMENT_FLOATS, LINE_FLOATS + at, 1));
  return {
    count,
    lines: columnsOf(floats, SEGMENT_FLOATS, 0, LINE_FLOATS),
    scores,
    widths,
    fills,
    bends,
    confidences: reply.confidences ? new Float32Array(reply.confidences) : null,
    descriptors: reply.descriptors ? new Uint8Array(reply.descriptors) : null,
    ids: reply.ids ? new BigInt64Array(reply.ids) : null,
    ages: reply.ages ? new Int32Array(reply.ages) : null,
  };
}

/**
 * Some adjacent columns of a table, packed row by row.
 * @param {Float32Array} table
 * @param {number} rowLength
 * @param {number} first
 * @param {number} count
 */
export function columnsOf(table, rowLength, first, count) {
  const rows = table.length / rowLength;
  const packed = new Float32Array(rows * count);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < count; column++) {
      packed[row * count + column] = table[row * rowLength + first + column];
    }
  }

  return packed;
}

/**
 * @param {string} name The argument's, for errors.
 * @param {GivenSegments} segments
 */
export function packSegments(name, segments) {
  const lines = segments?.lines;
  if (!isFlatList(lines, LINE_FLOATS)) {
    throw new TypeError(`${name}.lines must be a flat list with four numbers for each line, not ${shown(lines)}`);
  }

  const count = lines.length / LINE_FLOATS;
  const floats = new Float32Array(count * SEGMENT_FLOATS);
  for (let index = 0; index < lines.length; index++) {
    floats[Math.floor(index / LINE_FLOATS) * SEGMENT_FLOATS + (index % LINE_FLOATS)] = lines[index];
  }

  COLUMNS.forEach(([column, standIn], at) => {
    const values = segments[column];
    checkLength(`${name}.${column}`, values, count);
    for (let index = 0; index < count; index++) {
      floats[index * SEGMENT_FLOATS + LINE_FLOATS + at] = values?.[index] ?? standIn;
    }
  });
  checkLength(`${name}.descriptors`, segments.descriptors, count * DESCRIPTOR_BYTES);
  return floats;
}

/**
 * @param {string} name
 * @param {ArrayLike<number> | null | undefined} values
 * @param {number} length
 */
function checkLength(name, values, length) {
  if (values && values.length !== length) {
    throw new StraightError('invalid-argument', `${name} has ${values.length} items, but its lines need ${length}`);
  }
}
