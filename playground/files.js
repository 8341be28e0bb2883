// The files that the user can download. They hold only numbers and pixels.
import { WorkerClient } from './client.js';

/** @import { Segments } from './library.js' */
/** @import { Overlay, Picture } from './types.js' */

const DECIMALS = 3;

// It has a worker of its own, so that the frames of a video do not take the place of its request.
const dxfWriter = new WorkerClient();

/**
 * @param {string[]} header
 * @param {(number | bigint)[][]} rows
 */
export function csvFile(header, rows) {
  const lines = [header, ...rows.map((row) => row.map(short))].map((fields) => `${fields.join(',')}\n`);
  return new Blob(lines, { type: 'text/csv' });
}

/** @param {Segments} segments */
export function segmentsCsv({ count, lines, scores, widths, fills, bends, confidences, ids }) {
  const all = { score: scores, width: widths, fill: fills, bend: bends, confidence: confidences, id: ids };
  const columns = Object.entries(all).flatMap(([name, values]) => (values ? [{ name, values }] : []));
  const rows = Array.from({ length: count }, (_, index) => [
    ...lines.subarray(4 * index, 4 * index + 4),
    ...columns.map(({ values }) => values[index]),
  ]);
  return csvFile(['x1', 'y1', 'x2', 'y2', ...columns.map(({ name }) => name)], rows);
}

/**
 * @param {Segments} segments
 * @param {Picture} picture
 */
export function segmentsSvg({ count, lines }, { width, height }) {
  const elements = Array.from({ length: count }, (_, index) => {
    const [x1, y1, x2, y2] = Array.from(lines.subarray(4 * index, 4 * index + 4), short);
    return `  <line x1="${x1}" y1="${y1}" x2="${x2}" y2="${y2}"/>\n`;
  });
  const size = `width="${width}" height="${height}" viewBox="-0.5 -0.5 ${width} ${height}"`;
  const start = `<svg xmlns="http://www.w3.org/2000/svg" ${size} stroke="red">\n`;
  return new Blob([start, ...elements, '</svg>\n'], { type: 'image/svg+xml' });
}

/**
 * @param {Segments} segments
 * @param {Picture} picture
 */
export async function segmentsDxf(segments, { height }) {
  const { result } = await dxfWriter.send({ job: 'writeDxf', settings: { segments, height } });
  return dxfFile(/** @type {{ text: string }} */ (result).text);
}

/** @param {string} text */
export function dxfFile(text) {
  return new Blob([text], { type: 'image/vnd.dxf' });
}

/**
 * A picture at its full size, perhaps with an overlay, whose lines are as bold as on a screen of 1,200 pixels.
 * @param {Picture} picture
 * @param {Overlay} [overlay]
 */
export function pngFile({ image, width, height }, overlay) {
  const canvas = new OffscreenCanvas(width, height);
  const context = /** @type {OffscreenCanvasRenderingContext2D} */ (canvas.getContext('2d'));

  // The library sees a transparent picture on white too.
  context.fillStyle = 'white';
  context.fillRect(0, 0, width, height);
  context.drawImage(image, 0, 0, width, height);
  context.translate(0.5, 0.5);
  overlay?.(context, Math.max(1, Math.max(width, height) / 1200));
  return canvas.convertToBlob({ type: 'image/png' });
}

/** @param {number | bigint} value */
function short(value) {
  return String(typeof value === 'bigint' ? value : Number(value.toFixed(DECIMALS)));
}
