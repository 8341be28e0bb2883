import { pngFile, segmentsCsv, segmentsDxf, segmentsSvg } from '../files.js';
import { changed, counted, javascriptCall, linesOverlay, programs, pythonCall } from './common.js';

/** @import { Values, View } from '../types.js' */

const DEFAULTS = { mode: 'edges', preset: 'default', order: 'score', polarity: 'same', minLength: 0 };
const DIRECTIONS = { all: 'All', upright: 'Upright', level: 'Level' };
const ORDERS = { score: 'Best score first', structure: 'Main lines first' };

/** @type {Record<string, [number, number] | undefined>} */
const ANGLE_RANGES = { upright: [75, 105], level: [-15, 15] };

/** @type {View} */
export const linesView = {
  id: 'lines',
  title: 'Lines',
  sample: 'rocket.jpg',
  paneTitles: ['Each segment has its own colour'],
  formats: ['CSV', 'SVG', 'DXF', 'PNG'],
  noteOnFiles: 'The DXF joins ends that nearly meet, and gives bent segments as arcs.',
  controls: [
    { name: 'mode', label: 'Find', value: 'edges', choices: { edges: 'Edges', strokes: 'Drawn strokes' } },
    { name: 'minLength', label: 'Least length, px', value: 0, range: { min: 0, max: 65_535, step: 1 } },
    { name: 'direction', label: 'Directions', value: 'all', choices: DIRECTIONS },
    { name: 'maxSegments', label: 'Keep the first', range: { min: 1, step: 1, placeholder: 'all' } },
    { name: 'order', label: 'Order', value: 'score', choices: ORDERS },
    { name: 'polarity', label: 'Brighter side', value: 'same', choices: { same: 'Stays the same', any: 'May change' } },
    { name: 'preset', label: 'Preset', value: 'default', choices: { default: 'Default', fast: 'Fast' } },
  ],

  async work(picture, values, run) {
    const segments = await run('detect', optionsOf(values));
    if (segments.count === 0) {
      return { summary: 'No line was found', panes: [{ picture }], downloads: {} };
    }

    const overlay = linesOverlay(segments.lines, (index) => index);
    return {
      summary: counted(segments.count, 'segment'),
      panes: [{ picture, overlay }],
      downloads: {
        CSV: () => segmentsCsv(segments),
        SVG: () => segmentsSvg(segments, picture),
        DXF: () => segmentsDxf(segments, picture),
        PNG: () => pngFile(picture, overlay),
      },
    };
  },

  code(values) {
    const options = optionsOf(values);
    return programs(
      [`const found = ${javascriptCall('straight.detect', ['imageData'], options)};`, 'console.log(found.lines);'],
      [`found = ${pythonCall('straight.detect', ['image'], options)}`, 'print(found.lines)'],
    );
  },
};

/** @param {Values} values */
function optionsOf({ direction, ...others }) {
  const angleRange = ANGLE_RANGES[String(direction)];
  return { ...changed(others, DEFAULTS), ...(angleRange && { angleRange }) };
}
