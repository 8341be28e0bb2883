// What the tests of the package and of the playground share.
import { createReadStream, existsSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const ARTIFACTS = path.join(ROOT, 'artifacts');

// In milliseconds. It is only there so that a hang ends as a failure.
export const HANG = 300_000;

const MEDIA_TYPES = {
  '.css': 'text/css',
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

const BROWSER = process.env.STRAIGHT_CHROMIUM ?? process.env.PATH.split(path.delimiter)
  .map((folder) => path.join(folder, 'chromium'))
  .find(existsSync);

/** The options of a test that needs the browser. */
export const IN_BROWSER = { skip: !BROWSER && 'chromium is not on PATH, and STRAIGHT_CHROMIUM is not set' };

/** A bright rectangle whose sides lie at x = 49.5 and 149.5, and y = 29.5 and 69.5, or so many pixels to the right. */
export function box(shift = 0) {
  const data = new Uint8Array(200 * 100);
  for (let y = 30; y < 70; y++) {
    data.fill(255, 200 * y + 50 + shift, 200 * y + 150 + shift);
  }

  return { data, width: 200, height: 100 };
}

/** Overlapping rectangles of seeded places and grays, on a canvas that may be moved by some pixels. */
export function patchwork(seed, { width = 320, height = 240, shift = 0 } = {}) {
  let state = seed;
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const data = new Uint8Array(width * height).fill(128);
  for (let count = 0; count < (width * height) / 1500; count++) {
    const [left, top] = [below(width - 80) + shift, below(height - 70)];
    const [wide, high, gray] = [20 + below(40), 20 + below(40), below(256)];
    for (let y = top; y < top + high; y++) {
      data.fill(gray, width * y + left, width * y + left + wide);
    }
  }

  return { data, width, height };
}

/** Serves a folder on this machine, below a path and with no special header, as GitHub Pages does. */
export async function serve(folder) {
  const prefix = '/site/';
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, 'http://127.0.0.1');
    const file = path.join(folder, pathname.slice(prefix.length) || 'index.html');
    if (!pathname.startsWith(prefix) || !statSync(file, { throwIfNoEntry: false })?.isFile()) {
      response.writeHead(404).end();
      return;
    }

    response.writeHead(200, { 'Content-Type': MEDIA_TYPES[path.extname(file)] ?? 'application/octet-stream' });
    createReadStream(file).pipe(response);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return { url: `http://127.0.0.1:${server.address().port}${prefix}`, close: () => server.close() };
}

/** Headless Chromium, with a fake camera that needs no permission. */
export function launchBrowser() {
  const fakeCamera = ['--use-fake-device-for-media-stream', '--use-fake-ui-for-media-stream'];
  return chromium.launch({ executablePath: BROWSER, args: ['--disable-gpu', '--disable-quic', ...fakeCamera] });
}
