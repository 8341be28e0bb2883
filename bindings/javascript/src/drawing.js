import { Graph } from './graph.js';
import { checkedNumber, pair, progressOf } from './options.js';
import { readSegments } from './segments.js';

/** @typedef {import('./options.js').ProgressOption} ProgressOption */

/** A drawing, traced into centre lines, arcs, circles and the outlines of filled areas. */
export class Drawing {
  #bridge;

  // The engine's own form of the drawing.
  #parts;

  /** @type {Graph | undefined} */
  #graph;

  /**
   * Call `vectorize` to get one.
   * @param {import('./bridge.js').Bridge} bridge
   * @param {import('./bridge.js').Reply} reply
   */
  constructor(bridge, reply) {
    this.#bridge = bridge;
    this.#parts = {
      polylines: new Uint8Array(reply.polylines),
      vertices: new Uint8Array(reply.vertices),
      sheet: new Uint8Array(reply.sheet),
    };

    /** The number of its entities. */
    this.count = new Int32Array(reply.count)[0];

    /** Their pieces in the image's pixels, with each arc cut into short, bent segments. */
    this.segments = readSegments(reply);
  }

  /** The graph of its segments. */
  get graph() {
    this.#graph ??= new Graph(this.#bridge, this.segments, {});
    return this.#graph;
  }

  /**
   * The text of a DXF file, in millimetres if the resolution is known, and else in pixels.
   * @param {ProgressOption} [options]
   */
  toDxf(options = {}) {
    return textOf(this.#bridge.run('dxf', { inputs: this.#parts, progress: progressOf(options) }));
  }

  /**
   * The same drawing as the paths of an SVG file.
   * @param {ProgressOption} [options]
   */
  toSvg(options = {}) {
    return textOf(this.#bridge.run('svg', { inputs: this.#parts, progress: progressOf(options) }));
  }
}

/**
 * The resolutions in x and in y, which are 0 if unknown.
 * @param {number | import('./options.js').Range | null | undefined} dpi
 */
export function resolutionsOf(dpi) {
  if (dpi === undefined || dpi === null) {
    return [0, 0];
  }

  return typeof dpi === 'object' ? pair('dpi', dpi) : [checkedNumber('dpi', dpi), dpi];
}

/** @param {import('./bridge.js').Reply} reply */
export function textOf(reply) {
  return new TextDecoder().decode(reply.text);
}
