// Times the npm package for web.py. Each line of input names a file of gray pixels, and gets the time in seconds.
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { load } from '../artifacts/javascript/src/index.js';

const straight = await load();
for await (const line of createInterface({ input: process.stdin })) {
  const { file, width, height, options } = JSON.parse(line);
  const image = { data: readFileSync(file), width, height };
  const start = performance.now();
  straight.detect(image, options);
  console.log((performance.now() - start) / 1000);
}
