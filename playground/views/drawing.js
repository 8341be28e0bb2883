import { dxfFile, pngFile } from '../files.js';
import { changed, counted, javascriptCall, programs, pythonCall } from './common.js';

/** @import { View } from '../types.js' */

const DEFAULTS = { ink: 'any', text: false };
const UNKNOWN = 'No drawn line was found.';

/** @type {View} */
export const drawingView = {
  id: 'drawing',
  title: 'Drawing',
  sample: 'drawing.png',
  paneTitles: ['As scanned', 'As lines and arcs'],
  formats: ['DXF', 'SVG', 'PNG'],
  controls: [
    { name: 'dpi', label: 'Resolution, dpi', range: { min: 1, max: 20_000, step: 1, placeholder: 'unknown' } },
    { name: 'ink', label: 'Ink', value: 'any', choices: { any: 'Dark or light', dark: 'Dark', light: 'Light' } },
    { name: 'text', label: 'Keep text', value: false },
  ],

  async work(picture, values, run) {
    const { count, svg, dxf } = await run('vectorize', changed(values, DEFAULTS));
    if (count === 0) {
      return { summary: 'Nothing was traced', panes: [{ picture }, { unknown: UNKNOWN }], downloads: {} };
    }

    const svgFile = new Blob([svg], { type: 'image/svg+xml' });
    const traced = { image: await imageOf(svgFile), width: picture.width, height: picture.height };
    return {
      summary: `${counted(count, 'entity', 'entities')}, in ${values.dpi ? 'millimetres' : 'pixels'}`,
      panes: [{ picture }, { picture: traced }],
      downloads: { DXF: () => dxfFile(dxf), SVG: () => svgFile, PNG: () => pngFile(traced) },
    };
  },

  code(values) {
    const options = changed(values, DEFAULTS);
    return programs([
      `const drawing = ${javascriptCall('straight.vectorize', ['imageData'], options)};`,
      'console.log(drawing.toDxf());',
    ], [
      `drawing = ${pythonCall('straight.vectorize', ['image'], options)}`,
      'print(drawing.to_dxf())',
    ]);
  },
};

/**
 * Unlike a bitmap, an image element draws an SVG file sharply at any zoom.
 * @param {Blob} file
 */
async function imageOf(file) {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(file) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  return image;
}
