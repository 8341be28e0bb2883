// Straight from Node, through the C ABI alone: npm install && node detect.js PATH/TO/libstraight-loader.so
const koffi = require('koffi');

const library = koffi.load(process.argv[2]);
koffi.struct('straight_image', {
  struct_size: 'size_t', pixels: 'const void *', stride: 'int64_t',
  width: 'int32_t', height: 'int32_t', format: 'int32_t', reserved: 'int32_t',
});
koffi.struct('straight_segments', { struct_size: 'size_t', count: 'size_t', element_size: 'size_t', data: 'void *' });
koffi.struct('straight_segment', {
  x1: 'float', y1: 'float', x2: 'float', y2: 'float', score: 'float', width: 'float',
});
const detect = library.func('int straight_detect(const straight_image *, void *mask, void *options, _Out_ void **)');
const free = library.func('void straight_segments_free(void *)');
const lastError = library.func('const char *straight_last_error()');

function detectGray(pixels, width, height) {
  const struct_size = koffi.sizeof('straight_image');
  const image = { struct_size, pixels, stride: 0, width, height, format: 0, reserved: 0 };
  const result = [null];
  if (detect(image, null, null, result) !== 0) {
    throw new Error(lastError());
  }
  const { count, element_size, data } = koffi.decode(result[0], 'straight_segments');
  const segments = Array.from({ length: count }, (_, i) => koffi.decode(data, i * element_size, 'straight_segment'));
  free(result[0]);
  return segments;
}

const pixels = Buffer.alloc(200 * 100);
for (let y = 30; y < 70; y++) {
  pixels.fill(255, y * 200 + 50, y * 200 + 150);
}
console.log(JSON.stringify(detectGray(pixels, 200, 100)));
