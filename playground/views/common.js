// What the views share: colours, overlays, words and the text of code.

/** @import { Overlay, Values } from '../types.js' */

// These stand out on light and on dark pictures.
export const COLOURS = ['#ff3b30', '#00c853', '#2196f3', '#ffb300', '#e040fb', '#00e5ff', '#ff7f2a'];

// In screen pixels.
const LINE_WIDTH = 1.8;

/**
 * @param {Float32Array} lines
 * @param {(index: number) => number} colourOf A number for each line's colour, or -1 to leave the line out.
 * @returns {Overlay}
 */
export function linesOverlay(lines, colourOf) {
  const paths = COLOURS.map(() => new Path2D());
  for (let index = 0; 4 * index < lines.length; index++) {
    const colour = colourOf(index);
    if (colour >= 0) {
      const path = paths[colour % COLOURS.length];
      path.moveTo(lines[4 * index], lines[4 * index + 1]);
      path.lineTo(lines[4 * index + 2], lines[4 * index + 3]);
    }
  }

  return (context, pixel) => {
    context.lineWidth = LINE_WIDTH * pixel;
    paths.forEach((path, colour) => {
      context.strokeStyle = COLOURS[colour];
      context.stroke(path);
    });
  };
}

/**
 * @param {number} count
 * @param {string} one
 * @param {string} [many]
 */
export function counted(count, one, many = `${one}s`) {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

/**
 * The values that differ from the library's defaults.
 * @param {Values} values
 * @param {Values} defaults
 */
export function changed(values, defaults) {
  const entries = Object.entries(values).filter(([name, value]) => value !== undefined && value !== defaults[name]);
  return Object.fromEntries(entries);
}

/**
 * The text of a call in JavaScript.
 * @param {string} callee
 * @param {string[]} leading The arguments before the options.
 * @param {Record<string, unknown>} options
 */
export function javascriptCall(callee, leading, options) {
  const pairs = Object.entries(options).map(([name, value]) => `${name}: ${literal(value).replaceAll('"', "'")}`);
  const object = pairs.length > 1 ? `{\n${pairs.map((text) => `  ${text},\n`).join('')}}` : `{ ${pairs} }`;
  return `${callee}(${[...leading, ...(pairs.length > 0 ? [object] : [])].join(', ')})`;
}

/**
 * The same call in Python.
 * @param {string} callee
 * @param {string[]} leading
 * @param {Record<string, unknown>} options
 */
export function pythonCall(callee, leading, options) {
  const keywords = Object.entries(options).map(([name, value]) => {
    const text = typeof value === 'boolean' ? ['False', 'True'][Number(value)] : literal(value);
    return `${name.replaceAll(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`)}=${text}`;
  });
  const all = [...leading, ...keywords];
  const oneToALine = all.map((text) => `    ${text},\n`).join('');
  return keywords.length > 1 ? `${callee}(\n${oneToALine})` : `${callee}(${all.join(', ')})`;
}

/**
 * The two programs, from the lines that follow their imports.
 * @param {string[]} javascript
 * @param {string[]} python
 */
export function programs(javascript, python) {
  const imports = python.some((line) => line.includes('cv2.')) ? ['import cv2'] : [];
  return {
    javascript: ["import { load } from 'straight';", '', 'const straight = await load();', ...javascript].join('\n'),
    python: [...imports, 'import straight', '', ...python].join('\n'),
  };
}

/** @param {unknown} value */
function literal(value) {
  return JSON.stringify(value).replaceAll(',', ', ');
}
