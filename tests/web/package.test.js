// The package's own layer, in Node. test_same_bytes.py compares its results with the native library's.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { load, StraightError } from '../../artifacts/javascript/src/index.js';
import { box, patchwork, ROOT } from './support.js';

const straight = await load();

function withChannels({ data, width, height }, channels, Type = Uint8ClampedArray) {
  const samples = Type.from({ length: channels * data.length }, (_, at) => {
    return at % channels === 3 ? 255 : data[Math.floor(at / channels)];
  });
  return { data: samples, width, height };
}

test('it loads once, and knows its version', async () => {
  assert.equal(await load(), straight);
  assert.equal(straight.version, readFileSync(`${ROOT}/VERSION`, 'utf8').trim());
});

test('a box gives its four sides, in typed arrays', () => {
  const { count, lines, scores, ids } = straight.detect(box());
  assert.equal(count, 4);
  assert.ok(lines instanceof Float32Array && scores instanceof Float32Array && ids === null);
  lines.forEach((value, at) => {
    const sides = at % 2 === 0 ? [49.5, 149.5] : [29.5, 69.5];
    assert.ok(sides.some((side) => Math.abs(value - side) < 0.6), `${value} is no side`);
  });
});

test('gray, RGB, RGBA and a view into a larger buffer give the same lines', () => {
  const gray = patchwork(1);
  const expected = straight.detect(gray);
  assert.ok(expected.count > 50);
  assert.deepEqual(straight.detect(withChannels(gray, 3)), expected);
  assert.deepEqual(straight.detect(withChannels(gray, 4)), expected);
  const view = Buffer.concat([Buffer.alloc(7), gray.data]).subarray(7);
  assert.deepEqual(straight.detect({ ...gray, data: view }), expected);
});

test('16 bits and floats are read as such', () => {
  for (const Type of [Uint16Array, Float32Array]) {
    assert.equal(straight.detect(withChannels(box(), 1, Type)).count, 4);
  }
});

test('a result outlives later calls and the growth of memory', () => {
  const found = straight.detect(box());
  const copy = structuredClone(found);
  const before = straight.memoryBytes;
  straight.detect({ data: new Uint8Array(6000 * 6000), width: 6000, height: 6000 });
  assert.ok(straight.memoryBytes > before);
  assert.deepEqual(found, copy);
});

test('options and a mask hold for one call only', () => {
  const leftHalf = { ...box(), data: Uint8Array.from(box().data, (_, at) => (at % 200 < 60 ? 1 : 0)) };
  assert.equal(straight.detect(box(), { minLength: 60 }).count, 2);
  assert.equal(straight.detect(box(), { angleRange: [80, 100], maxSegments: 1 }).count, 1);
  assert.ok(straight.detect(box(), { mask: leftHalf }).lines.every((value) => value < 71));
  assert.equal(straight.detect(box()).count, 4);
});

test('where nothing is known, the answers are empty or null', () => {
  for (const [width, height] of [[200, 100], [1, 1]]) {
    const blank = { data: new Uint8Array(width * height), width, height };
    const camera = straight.estimateCamera(blank);
    assert.deepEqual([camera.focal, camera.horizon, camera.level(), camera.upright()], [null, null, null, null]);
    assert.deepEqual([straight.detect(blank), straight.quadrilaterals(blank), straight.vectorize(blank)]
      .map((result) => result.count), [0, 0, 0]);
    assert.deepEqual(straight.connect(straight.detect(blank)).faces(), []);
  }

  const [one, other] = [1, 2].map((seed) => straight.detect(patchwork(seed), { describe: true }));
  assert.equal(straight.homography(one, other), null);
});

test('a shifted view gives its shift, with or without given pairs', () => {
  const [one, other] = [0, 9].map((shift) => straight.detect(patchwork(3, { shift }), { describe: true }));
  const pairs = straight.match(one, other);
  for (const homography of [straight.homography(one, other), straight.homography(one, other, { pairs })]) {
    assert.ok(Math.abs(homography[2] / homography[8] - 9) < 0.2);
  }
});

test('trackers keep their ids, apart from each other', () => {
  const [one, other] = [straight.tracker(), straight.tracker({ minLength: 30 })];
  const first = one.track(patchwork(3));
  other.track(patchwork(4));
  const second = one.track(patchwork(3, { shift: 2 }));
  assert.ok(second.ids.filter((id) => first.ids.includes(id)).length > 0.8 * first.count);
  one.reset();
  assert.ok(one.track(patchwork(3)).ages.every((age) => age === 0));
  one.close();
  one.close();
  assert.throws(() => one.track(box()), /closed/);
  assert.ok(other.track(patchwork(4)).ages.some((age) => age === 1));
  other.close();
});

const BAD_CALLS = [
  [() => straight.detect('photo.jpg'), TypeError, /ImageData/],
  [() => straight.detect({ data: [1, 2], width: 2, height: 1 }), TypeError, /Uint8Array/],
  [() => straight.detect({ ...box(), width: 199 }), StraightError, /20000 samples/],
  [() => straight.detect({ data: new Uint8Array(70000), width: 70000, height: 1 }), StraightError, /65,?535/],
  [() => straight.detect(box(), { min_length: 5 }), TypeError, /did you mean 'minLength'/],
  [() => straight.detect(box(), { minLength: '5' }), TypeError, /must be a number/],
  [() => straight.detect(box(), { minLength: -1.5 }), StraightError, /min_length .* not -1.5/],
  [() => straight.detect(box(), { mode: 'ridges' }), StraightError, /'edges' or 'strokes'/],
  [() => straight.detect(box(), { mask: patchwork(1) }), StraightError, /mask/],
  [() => straight.match(straight.detect(box()), straight.detect(box())), StraightError, /describe/],
  [() => straight.homography({ lines: [] }, { lines: [] }, { pairs: [3, 4] }), StraightError, /pair/],
  [() => straight.connect({ lines: [0, 0, NaN, 1] }), StraightError, /finite/],
  [() => straight.estimateCamera(box(), { focal: -3 }), StraightError, /focal/],
  [() => straight.quadrilaterals(box()).flattening(9), StraightError, /out of range/],
  [() => straight.vectorize(box(), { dpi: -1 }), StraightError, /dpi/],
  [() => straight.detect({ data: box().data, cols: 200, rows: 100 }), TypeError, /data, width and height/],
  [() => straight.vectorize(box()).toDxf({ dpi: 300 }), TypeError, /unknown option 'dpi'/],
  [() => straight.toDxf({ lines: [] }, { height: 9, DPI: 300 }), TypeError, /did you mean 'dpi'/],
  [() => straight.toDxf({ lines: [] }), TypeError, /height/],
  [() => straight.estimateCamera(box(), { center: [1, 2] }), TypeError, /focal, centre/],
  [() => straight.estimateCamera(box()).upright({ strenght: 0 }), TypeError, /strength, crop/],
  [() => straight.estimateCamera(box()).undistort([{ x: 1 }, { x: 2 }]), TypeError, /flat list of x and y/],
  [() => straight.homography({ lines: [] }, { lines: [] }, new Int32Array(2)), TypeError, /must be an object/],
  [() => straight.connect({ lines: [[0, 0], [1, 1], [2, 2], [3, 3]] }), TypeError, /four numbers/],
  [() => straight.tracker({ maxGap: -4 }), StraightError, /max_gap/],
];

for (const [call, type, message] of BAD_CALLS) {
  test(`an error names its cause, and the library still works: ${message}`, () => {
    assert.throws(call, (error) => error instanceof type && message.test(error.message));
    assert.equal(straight.detect(box()).count, 4);
  });
}

test('progress rises, and can cancel or throw', () => {
  const large = patchwork(5, { width: 3000, height: 2000 });
  const fractions = [];
  const expected = straight.detect(large, { progress: (fraction) => void fractions.push(fraction) });
  assert.ok(fractions.length > 0 && fractions.every((each, at) => each >= (fractions[at - 1] ?? 0) && each <= 1));

  const own = new RangeError('enough');
  const throwOwn = () => {
    throw own;
  };
  assert.throws(() => straight.detect(large, { progress: () => false }), { code: 'cancelled' });
  assert.throws(() => straight.detect(large, { progress: throwOwn }), (error) => error === own);
  assert.throws(() => straight.detect(large, { progress: () => straight.detect(box()) }), { code: 'busy' });
  assert.deepEqual(straight.detect(large), expected);
});
