// Decodes pictures and runs the library, off the page's thread. It answers one request at a time.
import { JOBS } from './jobs.js';
import { load } from './library.js';

/** @import { Source, WorkReply, WorkRequest } from './types.js' */

const loading = load();
loading.then(() => reply({ kind: 'ready' }), (error) => reply({ kind: 'not-loaded', message: error.message }));

/** @type {Set<string>} */
const finishedJobs = new Set();

/** @type {{ id: number, image: ImageData } | undefined} */
let lastFile;

self.addEventListener('message', async (/** @type {MessageEvent<WorkRequest>} */ { data: request }) => {
  try {
    const straight = await loading;
    const image = /** @type {ImageData} */ (request.source && await pixelsOf(request.source));
    const progress = (/** @type {number} */ fraction) => reply({ kind: 'progress', fraction });
    const job = /** @type {(task: import('./jobs.js').Task, settings: unknown) => object} */ (JOBS[request.job]);
    const start = performance.now();
    const result = job({ straight, image, progress }, request.settings);
    const bitmaps = Object.values(result).filter((part) => part instanceof ImageBitmap);
    const timing = { milliseconds: performance.now() - start, isFirstRun: !finishedJobs.has(request.job) };
    finishedJobs.add(request.job);
    reply({ kind: 'result', result, timing }, bitmaps);
  } catch (error) {
    reply({ kind: 'error', message: error instanceof Error ? error.message : String(error) });
  }
});

/**
 * @param {WorkReply} message
 * @param {Transferable[]} [transfer]
 */
function reply(message, transfer = []) {
  self.postMessage(message, { transfer });
}

/** @param {Source} source */
async function pixelsOf(source) {
  if ('frame' in source) {
    return takePixels(source.frame);
  }

  if (lastFile?.id !== source.id) {
    const bitmap = await createImageBitmap(source.file, { imageOrientation: 'from-image' });
    lastFile = { id: source.id, image: takePixels(bitmap) };
  }

  return lastFile.image;
}

/**
 * It closes the bitmap.
 * @param {ImageBitmap} bitmap
 */
function takePixels(bitmap) {
  const { width, height } = bitmap;
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  if (!context) {
    throw new Error(`this browser cannot hold a picture of ${width} × ${height} pixels`);
  }

  context.drawImage(bitmap, 0, 0);
  bitmap.close();
  return context.getImageData(0, 0, width, height);
}
