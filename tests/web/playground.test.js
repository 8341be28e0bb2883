// The playground in headless Chromium. It leaves a screenshot of each view in artifacts/screenshots.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { after, before, describe, test } from 'node:test';
import { load } from '../../artifacts/javascript/src/index.js';
import { ARTIFACTS, box, HANG, IN_BROWSER, launchBrowser, ROOT, serve } from './support.js';

const SCREENS = { desktop: { width: 1280, height: 800 }, phone: { width: 360, height: 740 } };
const SUMMARIES = {
  lines: /^\d{3} segments · \d/,
  document: /^1 outline, with a confidence of/,
  photograph: /^Corrected by \d+ lines; focal length \d+ ± \d+ px/,
  drawing: /^\d+ entities/,
  tracking: /lines, [1-9]\d+ of them known from earlier frames/,
};
const SIGNATURES = { CSV: /^x1,y1,x2,y2,.*\n-?\d/, SVG: /<svg [^]*<\/svg>/, DXF: /ENTITIES[^]*EOF/, PNG: /^.PNG/ };
const ROCKET = readFileSync(path.join(ROOT, 'samples/rocket.jpg'));

let browser;
let server;

/** Opens a view. The test fails on any error of the page, and on any request that is not for one of its own files. */
async function open(context, view, options = {}) {
  const page = await browser.newPage({ viewport: SCREENS.desktop, ...options });
  const faults = [];
  page.setDefaultTimeout(HANG);
  page.on('pageerror', (error) => faults.push(error));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.context().on('request', (request) => {
    const isOwn = request.method() === 'GET' && [server.url, 'blob:'].some((start) => request.url().startsWith(start));
    return isOwn || faults.push(request.url());
  });
  context.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(`${server.url}#${view}`);
  await shows(page, '#status', SUMMARIES[view]);
  return page;
}

function shows(page, selector, text) {
  return page.locator(selector).filter({ hasText: text, visible: true }).waitFor();
}

function pick(page, name, buffer) {
  return page.setInputFiles('#file', { name, mimeType: 'image/jpeg', buffer });
}

/** A gray JPEG file, with so many dark bars on it. */
async function jpeg(page, width, height, bars = 0) {
  const text = await page.evaluate((size) => {
    const canvas = Object.assign(document.createElement('canvas'), size);
    const context = canvas.getContext('2d');
    context.fillStyle = '#ccc';
    context.fillRect(0, 0, size.width, size.height);
    context.fillStyle = '#222';
    for (let bar = 0; bar < size.bars; bar++) {
      context.fillRect((bar * 7919) % size.width, (bar * 1031) % size.height, ...(bar % 2 ? [150, 3] : [3, 150]));
    }

    return canvas.toDataURL('image/jpeg');
  }, { width, height, bars });
  return Buffer.from(text.split(',')[1], 'base64');
}

async function download(page, format) {
  const started = page.waitForEvent('download');
  await page.getByRole('button', { name: format, exact: true }).click();
  const file = await started;
  return { name: file.suggestedFilename(), text: readFileSync(await file.path(), 'latin1') };
}

/** What the first pane shows, once the page has drawn it. */
async function shown(page) {
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  return page.locator('canvas').first().evaluate((canvas) => canvas.toDataURL());
}

describe('the playground', IN_BROWSER, () => {
  before(async () => {
    server = await serve(path.join(ARTIFACTS, 'playground'));
    browser = await launchBrowser();
  });
  after(async () => {
    await browser.close();
    server.close();
  });

  for (const view of Object.keys(SUMMARIES)) {
    for (const [screen, viewport] of Object.entries(SCREENS)) {
      test(`${view} opens with its sample worked, and fits a ${screen}`, async (context) => {
        const page = await open(context, view, { viewport });
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
        await page.screenshot({ path: path.join(ARTIFACTS, `screenshots/${view}-${screen}.png`), fullPage: true });
      });
    }

    test(`${view} gives each file that it offers, and its code runs`, async (context) => {
      const page = await open(context, view);
      const formats = await page.locator('#downloads button').allTextContents();
      assert.ok(formats.length > 0);
      for (const format of formats) {
        const { name, text } = await download(page, format);
        assert.ok(name.endsWith(`-${view}.${format.toLowerCase()}`));
        assert.match(text, SIGNATURES[format]);
      }

      const [, ...code] = (await page.textContent('#javascript')).split('\n');
      const printed = [];
      const body = `return (async () => {${code.join('\n')}})()`;
      const program = new Function('load', 'imageData', 'frames', 'console', body);
      await program(load, box(), [box()], { log: (value) => printed.push(value) });
      assert.ok(printed.every((value) => value !== undefined));
    });
  }

  test('an option changes the result, the code and the file', async (context) => {
    const page = await open(context, 'lines');
    await page.getByLabel('Keep the first').fill('7');
    await page.keyboard.press('Enter');
    await shows(page, '#status', /^7 segments/);
    assert.match(await page.textContent('#javascript'), /maxSegments: 7/);
    assert.match(await page.textContent('#python'), /max_segments=7/);
    assert.equal((await download(page, 'CSV')).text.trim().split('\n').length, 8);
  });

  test('where the library does not know, it says so and offers nothing', async (context) => {
    const page = await open(context, 'lines');
    await pick(page, 'blank.jpg', await jpeg(page, 400, 300));
    await shows(page, '#status', 'No line was found');
    for (const [tab, words] of [['Document', 'No page'], ['Photograph', 'do not tell'], ['Drawing', 'No drawn line']]) {
      await page.getByRole('tab', { name: tab }).click();
      await shows(page, '.unknown', words);
      assert.equal(await page.locator('#downloads button:enabled').count(), 0);
    }
  });

  test("EXIF's orientation is applied, to the picture and to its lines", async (context) => {
    const page = await open(context, 'lines');
    const quarterTurn = 'ffe10022457869660000' + '4d4d002a00000008' + '0001011200030000000100060000' + '00000000';
    const plain = await jpeg(page, 900, 300, 60);
    const turned = Buffer.concat([plain.subarray(0, 2), Buffer.from(quarterTurn, 'hex'), plain.subarray(2)]);
    await pick(page, 'turned.jpg', turned);
    await shows(page, '#name', 'turned.jpg, 300 × 900 px');
    await page.locator('#workspace[aria-busy=false]').waitFor();
    const rows = (await download(page, 'CSV')).text.trim().split('\n').slice(1).map((row) => row.split(','));
    assert.ok(rows.every(([x]) => x < 301) && rows.some(([, y]) => y > 600));
  });

  test('a file that is no image gets a message, its name stays text, and the last result stays', async (context) => {
    const page = await open(context, 'lines');
    const name = '<img src=x onerror=alert(1)>.jpg';
    await pick(page, name, Buffer.from('no picture'));
    await shows(page, '#problem', `“${name}” is not a picture`);
    assert.match(await page.textContent('#status'), SUMMARIES.lines);
    await pick(page, name, ROCKET);
    await shows(page, '#name', name);
    assert.equal(await page.locator('img').count(), 0);
    assert.ok(await page.isHidden('#problem'));
  });

  for (const kind of ['drop', 'paste']) {
    test(`a picture can come by ${kind}`, async (context) => {
      const page = await open(context, 'lines');
      await page.evaluate(([type, bytes]) => {
        const files = new DataTransfer();
        files.items.add(new File([Uint8Array.from(bytes)], 'own.jpg'));
        const Event = type === 'drop' ? DragEvent : ClipboardEvent;
        document.body.dispatchEvent(new Event(type, { dataTransfer: files, clipboardData: files, bubbles: true }));
      }, [kind, [...await jpeg(page, 320, 200)]]);
      await shows(page, '#name', 'own.jpg, 320 × 200 px');
      await shows(page, '#status', 'No line was found');
    });
  }

  test('24 megapixels show progress, leave the page alive, and can be cancelled and run again', async (context) => {
    const page = await open(context, 'drawing');
    await pick(page, 'large.jpg', await jpeg(page, 6000, 4000, 6000));
    await page.waitForFunction(() => document.querySelector('#progress').value > 0);
    await page.click('#cancel');
    await shows(page, '#status', 'Cancelled');
    await page.click('#retry');
    await page.getByRole('tab', { name: 'Lines' }).click();
    await shows(page, '#status', /^[\d,]{5,} segments/);
  });

  test('the camera is tracked live, and is released when a picture is taken', async (context) => {
    const page = await open(context, 'tracking');
    await page.evaluate(() => {
      const start = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
      navigator.mediaDevices.getUserMedia = async (wishes) => (window.stream = await start(wishes));
    });
    await page.getByRole('button', { name: 'Start camera' }).click();
    await shows(page, '#name', /^camera, \d+/);
    await shows(page, '#status', /^\d\d? lines?, [1-9]\d* of them known/);
    await page.getByRole('button', { name: 'Take picture' }).click();
    await shows(page, '#name', 'camera.png');
    assert.equal(await page.evaluate(() => window.stream.active), false);
  });

  test('a DXF can be downloaded while the camera runs', async (context) => {
    const page = await open(context, 'lines');
    await page.getByRole('button', { name: 'Start camera' }).click();
    await shows(page, '#name', /^camera, \d+/);
    await shows(page, '#status', /^\d\d? segments?/);
    assert.match((await download(page, 'DXF')).text, SIGNATURES.DXF);
    await page.getByRole('button', { name: 'Stop camera' }).click();
    await shows(page, '#name', 'rocket.jpg');
  });

  for (const file of ['worker.js', 'dotnet.runtime.js', 'dotnet.native.wasm', 'rocket.jpg']) {
    test(`if ${file} does not arrive, the page says so, and can try again`, async (context) => {
      const page = await browser.newPage();
      context.after(() => page.close());
      page.setDefaultTimeout(HANG);
      await page.context().route(`**/${file}`, (route) => route.abort());
      await page.goto(server.url);
      await shows(page, '#problem', /could not be (loaded|fetched)/);
      await page.context().unrouteAll();
      await page.click('#retry');
      await shows(page, '#status', SUMMARIES.lines);
    });
  }

  test('the keyboard reaches the views, and zooms and pans', async (context) => {
    const page = await open(context, 'lines');
    await page.keyboard.press('Tab');
    await page.keyboard.press('ArrowRight');
    await shows(page, '#status', SUMMARIES.document);

    // The first pane comes after three buttons.
    for (let stop = 0; stop < 4; stop++) {
      await page.keyboard.press('Tab');
    }

    const pictures = [await shown(page)];
    for (const key of ['+', 'ArrowRight', '0']) {
      await page.keyboard.press(key);
      pictures.push(await shown(page));
    }

    assert.equal(new Set(pictures).size, 3);
    assert.ok(pictures[0] === pictures[3]);
  });
});
