// What the worker does for each view. A job returns plain data and bitmaps, which can be posted to the page.
import { warp } from './warp.js';

/** @import { Options, Segments, Straight, Tracker } from './library.js' */

/**
 * @typedef {object} Task
 * @property {Straight} straight
 * @property {ImageData} image
 * @property {(fraction: number) => void} progress
 */

// An outline with less confidence is only a guess, and is not shown.
const MIN_CONFIDENCE = 0.5;

/** @type {{ tracker: Tracker, key: string } | undefined} */
let tracking;

export const JOBS = {
  /**
   * @param {Task} task
   * @param {Options} options
   */
  detect({ straight, image, progress }, options) {
    return straight.detect(image, { ...options, progress });
  },

  /**
   * @param {Task} task
   * @param {{ segments: Segments, height: number }} settings
   */
  writeDxf({ straight, progress }, { segments, height }) {
    return { text: straight.toDxf(segments, { height, progress }) };
  },

  /**
   * Finds the confident outlines, and flattens one of them, if there are so many.
   * @param {Task} task
   * @param {{ nested: boolean, index: number }} settings
   */
  flatten({ straight, image, progress }, { nested, index }) {
    const found = straight.quadrilaterals(image, { nested, progress });
    const confidences = found.confidences.filter((confidence) => confidence >= MIN_CONFIDENCE);
    const flattening = index < confidences.length ? found.flattening(index) : null;
    return {
      corners: found.corners.slice(0, 8 * confidences.length),
      confidences,
      flat: flattening && warp(image, flattening.homography, flattening, { progress }),
    };
  },

  /**
   * @param {Task} task
   * @param {{ isUpright: boolean, crop: boolean, lens: boolean }} settings
   */
  straighten({ straight, image, progress }, { isUpright, crop, lens }) {
    const camera = straight.estimateCamera(image, { lens, progress });
    const homography = isUpright ? camera.upright({ crop }) : camera.level();
    const isDistorted = camera.distortion.some((coefficient) => coefficient !== 0);
    const distort = isDistorted ? camera.distort.bind(camera) : undefined;
    const { segments, directions, focal, focalError } = camera;
    return {
      segments,
      directions,
      focal,
      focalError,
      isDistorted,
      corrected: homography && warp(image, homography, image, { distort, progress }),
    };
  },

  /**
   * @param {Task} task
   * @param {Options & { dpi?: number }} options
   */
  vectorize({ straight, image, progress }, options) {
    const drawing = straight.vectorize(image, { ...options, progress });
    return { count: drawing.count, svg: drawing.toSvg(), dxf: drawing.toDxf() };
  },

  /**
   * The tracks last for as long as the options stay the same.
   * @param {Task} task
   * @param {Options} options
   */
  track({ straight, image }, options) {
    const key = JSON.stringify(options);
    if (tracking?.key !== key) {
      const tracker = straight.tracker(options);
      tracking?.tracker.close();
      tracking = { tracker, key };
    }

    return tracking.tracker.track(image);
  },
};
