// Where pictures come from: a file, the camera, or a moving view of a file.

/** @import { Picture, Source } from './types.js' */

/**
 * One picture to work on, as the page draws it and as the worker gets it.
 * @typedef {{ picture: Picture, source: Source }} Frame
 */

// In pixels: the longer side of the copy that is drawn while a large picture is zoomed out.
const PREVIEW_SIDE = 2048;

// In pixels: the longer side of a moving view, which is that of an ordinary video.
const VIDEO_SIDE = 640;

let lastFileId = 0;

/** A picture from a file, turned as its EXIF orientation says. */
export class Still {
  /**
   * @param {string} name
   * @param {Frame} frame
   */
  constructor(name, frame) {
    this.name = name;
    this.frame = frame;
  }

  /**
   * @param {Blob} file
   * @param {string} name
   */
  static async open(file, name) {
    const image = await createImageBitmap(file, { imageOrientation: 'from-image' }).catch(() => {
      throw new Error(`“${name}” is not a picture that this page can open. Try a JPEG, PNG or WebP file.`);
    });
    return new Still(name, { picture: await pictureOf(image), source: { id: ++lastFileId, file } });
  }

  /**
   * The picture as a hand-held camera would film it, which drifts, turns and zooms a little.
   * @param {number} step The number of the frame.
   */
  filmed(step) {
    const { image, preview, width, height } = this.frame.picture;
    const reduction = Math.min(1, VIDEO_SIDE / Math.max(width, height));
    const canvas = new OffscreenCanvas(Math.ceil(reduction * width), Math.ceil(reduction * height));
    const context = /** @type {OffscreenCanvasRenderingContext2D} */ (canvas.getContext('2d'));
    const zoom = reduction * (1.35 + 0.08 * Math.sin(step / 47));
    context.translate(canvas.width * (0.5 + 0.05 * Math.sin(step / 29)), canvas.height / 2);
    context.rotate(0.06 * Math.sin(step / 37));
    context.scale(zoom, zoom);
    context.imageSmoothingQuality = 'high';
    context.drawImage(preview ?? image, -width / 2, -height / 2, width, height);
    return frameOf(canvas);
  }
}

/** The device's camera. */
export class LiveCamera {
  #video;
  #stream;

  /**
   * @param {HTMLVideoElement} video
   * @param {MediaStream} stream
   */
  constructor(video, stream) {
    this.#video = video;
    this.#stream = stream;
  }

  static async start() {
    if (!navigator.mediaDevices) {
      throw new Error('The browser offers its camera only to pages that come by HTTPS, or from this device.');
    }

    const rearCamera = { video: { facingMode: 'environment' } };
    const stream = await navigator.mediaDevices.getUserMedia(rearCamera).catch((error) => {
      const cause = error.name === 'NotAllowedError' ? 'this page is not allowed to use it' : error.message;
      throw new Error(`The camera did not start: ${cause}.`);
    });
    const video = Object.assign(document.createElement('video'), { srcObject: stream, muted: true, playsInline: true });
    await video.play();
    return new LiveCamera(video, stream);
  }

  nextFrame() {
    return frameOf(this.#video);
  }

  /** Its present frame, as a file. */
  photograph() {
    const canvas = new OffscreenCanvas(this.#video.videoWidth, this.#video.videoHeight);
    canvas.getContext('2d')?.drawImage(this.#video, 0, 0);
    return canvas.convertToBlob();
  }

  stop() {
    this.#stream.getTracks().forEach((track) => track.stop());
  }
}

/**
 * @param {ImageBitmap} image
 * @returns {Promise<Picture>}
 */
export async function pictureOf(image) {
  const { width, height } = image;
  const reduction = PREVIEW_SIDE / Math.max(width, height);
  if (reduction >= 1) {
    return { image, width, height };
  }

  const size = { resizeWidth: Math.ceil(reduction * width), resizeHeight: Math.ceil(reduction * height) };
  return { image, width, height, preview: await createImageBitmap(image, { ...size, resizeQuality: 'medium' }) };
}

/**
 * The worker takes its bitmap away, so it gets a copy.
 * @param {HTMLVideoElement | OffscreenCanvas} origin
 * @returns {Promise<Frame>}
 */
async function frameOf(origin) {
  const image = await createImageBitmap(origin);
  const frame = await createImageBitmap(image);
  return { picture: { image, width: image.width, height: image.height }, source: { frame } };
}
