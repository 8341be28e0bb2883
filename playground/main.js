// Wires the page: it keeps the view and the source of pictures, and works anew whenever they or the options change.
import { Cancelled, WorkerClient } from './client.js';
import { defaultsOf, fieldOf } from './controls.js';
import { element, save } from './dom.js';
import { LiveCamera, Still } from './sources.js';
import { Stage } from './stage.js';
import { createTabs } from './tabs.js';
import { documentView } from './views/document.js';
import { drawingView } from './views/drawing.js';
import { linesView } from './views/lines.js';
import { photographView } from './views/photograph.js';
import { trackingView } from './views/tracking.js';

/** @import { Frame } from './sources.js' */
/** @import { Format, Run, Values, View } from './types.js' */

const VIEWS = [linesView, documentView, photographView, drawingView, trackingView];
const valuesByView = new Map(VIEWS.map((each) => [each, defaultsOf(each.controls)]));

const stage = new Stage(download);
const client = new WorkerClient((fraction) => stage.setProgress(fraction));
const cameraButton = element('#camera', HTMLButtonElement);
const sampleButton = element('#sample', HTMLButtonElement);
const pauseButton = element('#pause', HTMLButtonElement);
const fileInput = element('#file', HTMLInputElement);

let view = VIEWS[0];

/**
 * The user's own source. Without one, each view has its sample.
 * @type {Still | LiveCamera | undefined}
 */
let ownSource;

/** @type {Map<string, Still>} */
const samples = new Map();

// Each refresh has a number. An earlier one that is still at work sees by it that it is out of date, and ends.
let latestRefresh = 0;

// The same for the choices of a source, since opening a large file takes a while.
let latestChoice = 0;

let isPaused = matchMedia('(prefers-reduced-motion: reduce)').matches;
let filmedFrames = 0;
let sourceName = '';

/**
 * Works on the present source with the present options. On a video, it goes on until something changes.
 * @param {() => boolean} isCurrent
 */
async function refresh(isCurrent) {
  const values = { ...valuesByView.get(view) };
  showCode(values);
  stage.beginWork();
  const source = ownSource ?? await sampleOf(view);
  const isLive = source instanceof LiveCamera || (view.moves === true && !isPaused);
  while (isCurrent()) {
    const frame = await nextFrame(source);
    if (!isCurrent()) {
      return;
    }

    showSource(source, frame);
    const hasSucceeded = await workOn(frame, values, isLive, isCurrent);
    if (!hasSucceeded || !isLive) {
      return;
    }

    await new Promise(requestAnimationFrame);
  }
}

/** @param {Still | LiveCamera} source */
function nextFrame(source) {
  if (source instanceof LiveCamera) {
    return source.nextFrame();
  }

  return view.moves ? source.filmed(filmedFrames++) : source.frame;
}

/**
 * @param {Frame} frame
 * @param {Values} values
 * @param {boolean} isLive
 * @param {() => boolean} isCurrent
 */
async function workOn({ picture, source }, values, isLive, isCurrent) {
  let timing = { milliseconds: 0, isFirstRun: false };

  /** @type {Run} */
  const run = async (job, settings) => {
    const reply = await client.send({ job, settings, source });
    timing = reply.timing;
    return /** @type {never} */ (reply.result);
  };

  if (!client.isReady) {
    stage.beginWork(picture, 'Loading the library, and working…');
  } else if (!isLive) {
    stage.beginWork(picture);
  }

  try {
    const outcome = await view.work(picture, values, run);
    if (isCurrent()) {
      stage.showOutcome(outcome, timing, isLive);
    }

    return true;
  } catch (error) {
    if (isCurrent()) {
      stage.showUnfinished(picture, error instanceof Cancelled ? 'Cancelled' : 'It did not work');
      stage.showProblem(error instanceof Cancelled ? undefined : error);
    }

    return false;
  }
}

/** @param {View} chosen */
async function sampleOf({ sample }) {
  let still = samples.get(sample);
  if (!still) {
    const response = await fetch(`samples/${sample}`).catch(() => undefined);
    if (!response?.ok) {
      throw new Error('The sample could not be fetched. Run it again, or open a picture of your own.');
    }

    still = await Still.open(await response.blob(), sample);
    samples.set(sample, still);
  }

  return still;
}

/** @param {View} chosen */
function selectView(chosen) {
  const values = valuesByView.get(chosen) ?? {};
  view = chosen;
  const fields = view.controls.map((control) => fieldOf(control, values, restart));
  element('#options', HTMLElement).replaceChildren(...fields);
  stage.setView(view);
  restart();
}

function restart() {
  stage.showProblem();
  const ownRefresh = ++latestRefresh;
  const isCurrent = () => ownRefresh === latestRefresh;
  refresh(isCurrent).catch((error) => {
    if (isCurrent()) {
      element('#name', HTMLElement).textContent = '';
      stage.showUnfinished(undefined, 'It did not work');
      stage.showProblem(error);
    }
  });
}

/**
 * Switches to another source. If that cannot be opened, the present one stays.
 * @param {() => Promise<Still | LiveCamera | undefined>} open
 */
async function chooseSource(open) {
  const ownChoice = ++latestChoice;
  try {
    const opened = await open();
    const unused = ownChoice === latestChoice ? ownSource : opened;
    if (ownChoice === latestChoice) {
      ownSource = opened;
      restart();
    }

    if (unused instanceof LiveCamera) {
      unused.stop();
    }
  } catch (error) {
    stage.showProblem(error);
  }
}

/** @param {FileList | null | undefined} files */
function openFirstOf(files) {
  const file = files?.[0];
  if (file) {
    chooseSource(() => Still.open(file, file.name));
  }
}

/** Stopping the camera keeps its last frame. */
function toggleCamera() {
  const camera = ownSource;
  const isOn = camera instanceof LiveCamera;
  chooseSource(isOn ? async () => Still.open(await camera.photograph(), 'camera.png') : LiveCamera.start);
}

/**
 * @param {Still | LiveCamera} source
 * @param {Frame} frame
 */
function showSource(source, { picture }) {
  const isCamera = source instanceof LiveCamera;
  sourceName = isCamera ? 'camera' : source.name;
  const what = view.moves && !isCamera ? `A moving view of ${sourceName}` : sourceName;
  element('#name', HTMLElement).textContent = `${what}, ${picture.width} × ${picture.height} px`;
  cameraButton.textContent = isCamera ? 'Take picture' : 'Start camera';
  sampleButton.textContent = isCamera ? 'Stop camera' : 'Sample';
  pauseButton.hidden = !view.moves || isCamera;
  pauseButton.textContent = isPaused ? 'Play' : 'Pause';
}

/** @param {Values} values */
function showCode(values) {
  const { javascript, python } = view.code(values);
  element('#javascript', HTMLElement).textContent = javascript;
  element('#python', HTMLElement).textContent = python;
}

/**
 * @param {Format} format
 * @param {() => Blob | Promise<Blob>} write
 */
async function download(format, write) {
  const name = `${sourceName.replace(/\.[^.]*$/, '')}-${view.id}.${format.toLowerCase()}`;
  try {
    save(await write(), name);
  } catch (error) {
    stage.showProblem(error instanceof Cancelled ? undefined : error);
  }
}

element('#open', HTMLElement).addEventListener('click', () => fileInput.click());
sampleButton.addEventListener('click', () => chooseSource(async () => undefined));
element('#cancel', HTMLElement).addEventListener('click', () => client.cancel());
element('#retry', HTMLElement).addEventListener('click', restart);
element('#options', HTMLElement).addEventListener('submit', (event) => event.preventDefault());
cameraButton.addEventListener('click', toggleCamera);
pauseButton.addEventListener('click', () => {
  isPaused = !isPaused;
  restart();
});
fileInput.addEventListener('change', () => {
  openFirstOf(fileInput.files);

  // Otherwise picking the same file again would not count as a change.
  fileInput.value = '';
});
document.addEventListener('paste', (event) => openFirstOf(event.clipboardData?.files));
document.addEventListener('dragover', (event) => {
  event.preventDefault();
  document.body.classList.add('dragging');
});
document.addEventListener('dragleave', () => document.body.classList.remove('dragging'));
document.addEventListener('drop', (event) => {
  event.preventDefault();
  document.body.classList.remove('dragging');
  openFirstOf(event.dataTransfer?.files);
});
createTabs(VIEWS, selectView);
