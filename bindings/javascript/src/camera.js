import { shown } from './errors.js';
import { checkedNames, checkedNumber, isFlatList, oneSwitch } from './options.js';
import { readSegments } from './segments.js';

/**
 * A camera, calibrated from the lines of one photograph. What they do not determine is null. Positions are in pixels of
 * the undistorted image, and matrices are 3 by 3, row by row.
 */
export class Camera {
  #bridge;

  // The engine's own form of the camera.
  #parameters;

  #level;

  /**
   * Call `estimateCamera` to get one.
   * @param {import('./bridge.js').Bridge} bridge
   * @param {import('./bridge.js').Reply} reply
   */
  constructor(bridge, reply) {
    this.#bridge = bridge;
    this.#parameters = new Uint8Array(reply.camera);
    this.#level = doublesOrNull(reply.level);

    /** x, y and w of each: the vertical one, and then horizontal ones by their support. */
    this.vanishingPoints = new Float64Array(reply.vanishingPoints);

    /** Those that were used, in the image as it was given. */
    this.segments = readSegments(reply);

    /** For each segment, the index of its vanishing point, or -1. */
    this.directions = new Int32Array(reply.directions);

    /** a, b and c, where ax + by + c is the distance below the horizon. */
    this.horizon = doublesOrNull(reply.horizon);

    /** The focal length, in pixels. */
    this.focal = doublesOrNull(reply.focal)?.[0] ?? null;

    /** One standard deviation of the focal length. */
    this.focalError = doublesOrNull(reply.focalError)?.[0] ?? null;

    /** From the scene's axes to the camera's: x right, y down and z ahead. */
    this.rotation = doublesOrNull(reply.rotation);

    /** OpenCV's K. Without a focal length, it is good only for undistorting. */
    this.matrix = new Float64Array(reply.matrix);

    /** OpenCV's eight coefficients. All are 0 if the distortion is negligible. */
    this.distortion = new Float64Array(reply.distortion);
  }

  /** The rotation about its middle that levels the undistorted image, or null if that should be left as it is. */
  level() {
    return this.#level?.slice() ?? null;
  }

  /**
   * As `level`, but the homography also makes the verticals upright. The result has the image's size.
   * @param {{ strength?: number, crop?: boolean }} [options] The share of the correction, and whether it fills
   *   that size.
   */
  upright(options = {}) {
    const { strength = 1, crop = true } = checkedNames(options, ['strength', 'crop']);
    const numbers = [checkedNumber('strength', strength), ...oneSwitch('crop', crop)];
    return doublesOrNull(this.#bridge.run('upright', { numbers, inputs: { camera: this.#parameters } }).matrix);
  }

  /**
   * Removes the radial distortion from some points.
   * @param {ArrayLike<number>} points x and y of each.
   */
  undistort(points) {
    return this.#mapPoints('undistort', points);
  }

  /**
   * The inverse of `undistort`, which tells where to read each pixel of a corrected picture.
   * @param {ArrayLike<number>} points x and y of each.
   */
  distort(points) {
    return this.#mapPoints('distort', points);
  }

  /**
   * @param {string} job
   * @param {ArrayLike<number>} points
   */
  #mapPoints(job, points) {
    if (!isFlatList(points, 2)) {
      throw new TypeError(`points must be a flat list of x and y, not ${shown(points)}`);
    }

    const inputs = { camera: this.#parameters, points: Float64Array.from(points) };
    return new Float64Array(this.#bridge.run(job, { inputs }).points);
  }
}

/** @param {ArrayBuffer | undefined} bytes */
export function doublesOrNull(bytes) {
  return bytes ? new Float64Array(bytes) : null;
}
