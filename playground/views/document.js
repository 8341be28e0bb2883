import { csvFile, pngFile } from '../files.js';
import { pictureOf } from '../sources.js';
import { changed, COLOURS, counted, javascriptCall, programs, pythonCall } from './common.js';

/** @import { Overlay, View } from '../types.js' */

const HEADER = ['x1', 'y1', 'x2', 'y2', 'x3', 'y3', 'x4', 'y4', 'confidence'];
const UNKNOWN = 'No page, card or print was found with confidence. A plain, contrasting background helps.';

/** @type {View} */
export const documentView = {
  id: 'document',
  title: 'Document',
  sample: 'document.jpg',
  paneTitles: ['As photographed', 'Flattened'],
  formats: ['PNG', 'CSV'],
  controls: [
    { name: 'number', label: 'Of several, flatten', value: 1, range: { min: 1, step: 1 } },
    { name: 'nested', label: 'Also find things on a page', value: false },
  ],

  async work(picture, { nested, number }, run) {
    const chosen = indexOf(number);
    const { corners, confidences, flat } = await run('flatten', { nested: nested === true, index: chosen });
    if (confidences.length === 0) {
      return { summary: 'No document was found', panes: [{ picture }, { unknown: UNKNOWN }], downloads: {} };
    }

    const outlines = Array.from(confidences, (_, index) => Array.from(corners.subarray(8 * index, 8 * index + 8)));
    const outlined = { picture, overlay: outlinesOverlay(outlines, chosen) };
    if (!flat) {
      const panes = [outlined, { unknown: `There is no outline number ${chosen + 1}.` }];
      return { summary: counted(outlines.length, 'outline'), panes, downloads: {} };
    }

    const flattened = await pictureOf(flat);
    const which = outlines.length > 1 ? `number ${chosen + 1} has` : 'with';
    return {
      summary: `${counted(outlines.length, 'outline')}, ${which} a confidence of ${confidences[chosen].toFixed(2)}`,
      panes: [outlined, { picture: flattened }],
      downloads: {
        PNG: () => pngFile(flattened),
        CSV: () => csvFile(HEADER, outlines.map((outline, index) => [...outline, confidences[index]])),
      },
    };
  },

  code({ nested, number }) {
    const options = changed({ nested }, { nested: false });
    const index = indexOf(number);
    return programs([
      `const found = ${javascriptCall('straight.quadrilaterals', ['imageData'], options)};`,
      `if (found.confidences[${index}] >= 0.5) {`,
      `  console.log(found.flattening(${index}));`,
      '}',
    ], [
      `found = ${pythonCall('straight.quadrilaterals', ['image'], options)}`,
      `if (found.confidences >= 0.5).sum() > ${index}:`,
      '    flat = cv2.warpPerspective(',
      `        image, *found.flattening(${index}))`,
    ]);
  },
};

/** @param {unknown} number As the user counts, from 1. */
function indexOf(number) {
  return Number(number ?? 1) - 1;
}

/**
 * Several outlines get their numbers.
 * @param {number[][]} outlines
 * @param {number} chosen
 * @returns {Overlay}
 */
function outlinesOverlay(outlines, chosen) {
  return (context, pixel) => {
    context.lineWidth = 2.5 * pixel;
    context.font = `bold ${18 * pixel}px sans-serif`;
    outlines.forEach(([x1, y1, x2, y2, x3, y3, x4, y4], index) => {
      context.strokeStyle = COLOURS[index === chosen ? 1 : 2];
      context.fillStyle = context.strokeStyle;
      context.stroke(new Path2D(`M ${x1} ${y1} L ${x2} ${y2} L ${x3} ${y3} L ${x4} ${y4} Z`));
      if (outlines.length > 1) {
        context.fillText(String(index + 1), x1 + 6 * pixel, y1 + 22 * pixel);
      }
    });
  };
}
