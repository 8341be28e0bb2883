// Redraws a picture under a homography. A canvas can only do affine maps, so this samples each pixel bilinearly.

const CHANNELS = 4;
const ROWS_PER_REPORT = 256;

/**
 * What lies outside the source stays transparent.
 * @param {ImageData} source
 * @param {Float64Array} homography From the source, without its lens's distortion, to the result.
 * @param {{ width: number, height: number }} size Of the result.
 * @param {{ distort?: (points: Float64Array) => Float64Array, progress: (fraction: number) => void }} options
 */
export function warp(source, homography, { width, height }, { distort, progress }) {
  const result = new ImageData(width, height);
  const [a, b, c, d, e, f, g, h, i] = adjugate(homography);
  const row = new Float64Array(2 * width);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const w = g * x + h * y + i;
      row[2 * x] = (a * x + b * y + c) / w;
      row[2 * x + 1] = (d * x + e * y + f) / w;
    }

    sampleRow(source, distort?.(row) ?? row, result.data.subarray(CHANNELS * width * y));
    if (y % ROWS_PER_REPORT === 0) {
      progress(y / height);
    }
  }

  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext('2d')?.putImageData(result, 0, 0);
  return canvas.transferToImageBitmap();
}

/**
 * The inverse of a 3 by 3 matrix, but for a factor, which a homography does not depend on.
 * @param {Float64Array} matrix
 */
function adjugate([a, b, c, d, e, f, g, h, i]) {
  return [
    e * i - f * h, c * h - b * i, b * f - c * e,
    f * g - d * i, a * i - c * g, c * d - a * f,
    d * h - e * g, b * g - a * h, a * e - b * d,
  ];
}

/**
 * @param {ImageData} source
 * @param {Float64Array} points x and y in the source, for each pixel of the row.
 * @param {Uint8ClampedArray} target
 */
function sampleRow({ data, width, height }, points, target) {
  for (let pixel = 0; 2 * pixel < points.length; pixel++) {
    const isInside = Math.abs(points[2 * pixel] - (width - 1) / 2) <= width / 2
      && Math.abs(points[2 * pixel + 1] - (height - 1) / 2) <= height / 2;
    if (!isInside) {
      continue;
    }

    const x = Math.max(points[2 * pixel], 0);
    const y = Math.max(points[2 * pixel + 1], 0);
    const left = Math.floor(x);
    const top = Math.floor(y);
    const toRight = left + 1 < width ? CHANNELS : 0;
    const toBelow = top + 1 < height ? CHANNELS * width : 0;
    for (let channel = 0; channel < CHANNELS; channel++) {
      const at = CHANNELS * (top * width + left) + channel;
      const upper = data[at] + (x - left) * (data[at + toRight] - data[at]);
      const lower = data[at + toBelow] + (x - left) * (data[at + toBelow + toRight] - data[at + toBelow]);
      target[CHANNELS * pixel + channel] = upper + (y - top) * (lower - upper);
    }
  }
}
