import { shown, StraightError } from './errors.js';
import { columnsOf } from './segments.js';

// The engine's quadrilateral is twelve words: the corners, the score, the aspect, the confidence, and a bit for each
// side that is the image's border.
const WORDS = 12;
const CORNER_FLOATS = 8;
const [SCORE, ASPECT, CONFIDENCE, BORDER_BITS] = [8, 9, 10, 11];
const SIDES = 4;

/** The outlines of pages, cards, prints and screens, the most confident first. */
export class Quadrilaterals {
  #bridge;
  #words;
  #imageSize;

  /**
   * Call `quadrilaterals` to get them.
   * @param {import('./bridge.js').Bridge} bridge
   * @param {import('./bridge.js').Reply} reply
   * @param {number[]} imageSize
   */
  constructor(bridge, reply, imageSize) {
    this.#bridge = bridge;
    this.#words = new Uint32Array(reply.quadrilaterals);
    this.#imageSize = imageSize;
    const floats = new Float32Array(reply.quadrilaterals);
    this.count = floats.length / WORDS;

    /** Eight numbers for each: x and y of its corners, clockwise from the top left. */
    this.corners = columnsOf(floats, WORDS, 0, CORNER_FLOATS);

    /** The probability that each is the outline of a whole thing. Act on those of 0.5 or more. */
    this.confidences = columnsOf(floats, WORDS, CONFIDENCE, 1);

    /** The length of border that is seen, less penalties, in diagonals of the image. */
    this.scores = columnsOf(floats, WORDS, SCORE, 1);

    /** A rectangle's true width over its true height, or NaN if the perspective leaves that open. */
    this.aspects = columnsOf(floats, WORDS, ASPECT, 1);

    /** Four for each: 1 if the side from a corner to the next is only the image's border. */
    this.borders = Uint8Array.from({ length: SIDES * this.count }, (_, index) => {
      const bits = this.#words[Math.floor(index / SIDES) * WORDS + BORDER_BITS];
      return (bits >> (index % SIDES)) & 1;
    });
  }

  /**
   * The homography from the image to a picture of one of them as seen from straight ahead, and that picture's size.
   * @param {number} index
   * @returns {{ homography: Float64Array, width: number, height: number }}
   */
  flattening(index) {
    if (!Number.isInteger(index) || index < 0 || index >= this.count) {
      const message = `index ${shown(index)} is out of range for ${this.count} quadrilaterals`;
      throw new StraightError('invalid-argument', message);
    }

    const quadrilateral = this.#words.subarray(index * WORDS, (index + 1) * WORDS);
    const reply = this.#bridge.run('flattening', { numbers: this.#imageSize, inputs: { quadrilateral } });
    const [width, height] = new Int32Array(reply.size);
    return { homography: new Float64Array(reply.matrix), width, height };
  }
}
