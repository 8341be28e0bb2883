import { progressOf } from './options.js';
import { packSegments } from './segments.js';

/** @typedef {import('./options.js').ProgressOption} ProgressOption */

// The engine's edge is the indices of its two points and of its segment.
const EDGE_INDICES = 3;

/** Segments that are joined where their ends nearly meet, and cut where they touch or cross. */
export class Graph {
  #bridge;

  // The engine's own form of the graph.
  #parts;

  /**
   * Call `connect` to get one.
   * @param {import('./bridge.js').Bridge} bridge
   * @param {import('./segments.js').GivenSegments} segments
   * @param {ProgressOption} options
   */
  constructor(bridge, segments, options) {
    const inputs = { firstSegments: packSegments('segments', segments) };
    const reply = bridge.run('connect', { inputs, progress: progressOf(options) });
    this.#bridge = bridge;
    this.#parts = { points: new Float32Array(reply.points), edges: new Int32Array(reply.edges) };

    /** x and y of each corner, junction, crossing and free end. */
    this.points = this.#parts.points.slice();

    /** The indices of the two points of each. */
    this.edges = this.#parts.edges.filter((_, at) => at % EDGE_INDICES !== 2);

    /** For each edge, the index of its segment. */
    this.segments = this.#parts.edges.filter((_, at) => at % EDGE_INDICES === 2);
  }

  /**
   * The regions that the edges enclose, each as the indices of its points, clockwise on the screen.
   * @param {ProgressOption} [options]
   * @returns {Int32Array[]}
   */
  faces(options = {}) {
    const reply = this.#bridge.run('faces', { inputs: this.#parts, progress: progressOf(options) });
    const starts = new Int32Array(reply.starts);
    const points = new Int32Array(reply.points);
    return Array.from(starts.subarray(1), (end, face) => points.slice(starts[face], end));
  }
}
