// These have a process of their own, since memory that other tests have freed would hide a leak.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { load } from '../../artifacts/javascript/src/index.js';
import { box, patchwork } from './support.js';

const straight = await load();

test('memory stays flat over 10,000 frames', () => {
  const frames = Array.from({ length: 10 }, (_, shift) => patchwork(6, { width: 160, height: 120, shift }));
  const tracker = straight.tracker();
  const work = (count) => {
    for (let index = 0; index < count; index++) {
      assert.ok(tracker.track(frames[index % frames.length]).count > 0);
      if (index % 20 === 0) {
        const passing = straight.tracker();
        passing.track(frames[0]);
        passing.close();
      }
    }
  };

  work(100);
  const before = straight.memoryBytes;
  work(10_000);
  assert.equal(straight.memoryBytes, before);
});

test('an image that does not fit is an error, and the library still works', () => {
  const side = 32_000;
  const huge = { data: new Uint8Array(side * side), width: side, height: side };
  assert.throws(() => straight.detect(huge), { code: 'out-of-memory' });
  assert.equal(straight.detect(box()).count, 4);
});
