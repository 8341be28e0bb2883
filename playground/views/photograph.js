import { pngFile } from '../files.js';
import { pictureOf } from '../sources.js';
import { changed, counted, javascriptCall, linesOverlay, programs, pythonCall } from './common.js';

/** @import { View } from '../types.js' */

const UNKNOWN = 'Its lines do not tell which way is up, so it is left alone. Buildings, rooms and the sea work best.';

/** @type {View} */
export const photographView = {
  id: 'photograph',
  title: 'Photograph',
  sample: 'building.jpg',
  paneTitles: ['Before', 'After'],
  formats: ['PNG'],
  controls: [
    { name: 'correction', label: 'Make it', value: 'upright', choices: { upright: 'Upright', level: 'Only level' } },
    { name: 'crop', label: 'Crop an upright picture', value: true },
    { name: 'lens', label: 'Correct the lens', value: true },
    { name: 'showsLines', label: 'Show the lines that were used', value: true },
  ],

  async work(picture, { correction, crop, lens, showsLines }, run) {
    const settings = { isUpright: correction === 'upright', crop: crop === true, lens: lens === true };
    const { segments, directions, focal, focalError, isDistorted, corrected } = await run('straighten', settings);
    if (!corrected) {
      return { summary: 'The tilt is not known', panes: [{ picture }, { unknown: UNKNOWN }], downloads: {} };
    }

    const after = await pictureOf(corrected);
    const overlay = showsLines ? linesOverlay(segments.lines, (index) => directions[index]) : undefined;
    const usedLines = directions.filter((direction) => direction >= 0).length;
    const facts = [
      `Corrected by ${usedLines > 0 ? counted(usedLines, 'line') : 'the horizon'}`,
      focal === null
        ? 'the focal length is not known'
        : `focal length ${focal.toFixed()} ± ${focalError?.toFixed()} px`,
      ...(isDistorted ? ['the lens’s distortion is removed'] : []),
    ];
    return {
      summary: facts.join('; '),
      panes: [{ picture, overlay }, { picture: after }],
      downloads: { PNG: () => pngFile(after) },
    };
  },

  code({ correction, crop, lens }) {
    const options = changed({ lens }, { lens: true });
    const method = `camera.${correction}`;
    const methodOptions = correction === 'upright' ? changed({ crop }, { crop: true }) : {};
    return programs([
      `const camera = ${javascriptCall('straight.estimateCamera', ['imageData'], options)};`,
      `const homography = ${javascriptCall(method, [], methodOptions)};`,
      "console.log(homography ?? 'not known');",
    ], [
      `camera = ${pythonCall('straight.estimate_camera', ['image'], options)}`,
      `homography = ${pythonCall(method, [], methodOptions)}`,
      'if homography is not None:',
      '    image = cv2.undistort(',
      '        image, camera.matrix, camera.distortion)',
      '    image = cv2.warpPerspective(',
      '        image, homography, image.shape[1::-1])',
    ]);
  },
};
