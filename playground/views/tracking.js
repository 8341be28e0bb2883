import { pngFile, segmentsCsv } from '../files.js';
import { changed, counted, javascriptCall, linesOverlay, programs, pythonCall } from './common.js';

/** @import { View } from '../types.js' */

const DEFAULTS = { preset: 'default', minLength: 0 };

/** @type {View} */
export const trackingView = {
  id: 'tracking',
  title: 'Tracking',
  sample: 'rocket.jpg',
  moves: true,
  paneTitles: ['A line keeps its colour while it is tracked'],
  formats: ['CSV', 'PNG'],
  controls: [
    { name: 'minLength', label: 'Least length, px', value: 30, range: { min: 0, max: 65_535, step: 1 } },
    { name: 'preset', label: 'Preset', value: 'default', choices: { default: 'Default', fast: 'Fast' } },
  ],

  async work(picture, values, run) {
    const segments = await run('track', changed(values, DEFAULTS));
    const overlay = linesOverlay(segments.lines, (index) => Number(segments.ids[index]));
    const followed = segments.ages.filter((age) => age > 0).length;
    return {
      summary: `${counted(segments.count, 'line')}, ${followed} of them known from earlier frames`,
      panes: [{ picture, overlay }],
      downloads: { CSV: () => segmentsCsv(segments), PNG: () => pngFile(picture, overlay) },
    };
  },

  code(values) {
    const options = changed(values, DEFAULTS);
    return programs([
      `const tracker = ${javascriptCall('straight.tracker', [], options)};`,
      'for (const frame of frames) {',
      '  console.log(tracker.track(frame).ids);',
      '}',
    ], [
      `tracker = ${pythonCall('straight.Tracker', [], options)}`,
      'for frame in frames:',
      '    print(tracker.track(frame).ids)',
    ]);
  },
};
