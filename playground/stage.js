// The part of the page that shows work: the status, the progress, the panes and the buttons to download.
import { button, element } from './dom.js';
import { Pane } from './pane.js';

/** @import { Format, Outcome, Picture, View } from './types.js' */

// In milliseconds. Shorter work shows no progress, so that the page does not flicker.
const PROGRESS_DELAY = 200;

export class Stage {
  #status = element('#status', HTMLElement);
  #problem = element('#problem', HTMLElement);
  #progress = element('#progress', HTMLProgressElement);
  #cancel = element('#cancel', HTMLButtonElement);
  #retry = element('#retry', HTMLButtonElement);
  #workspace = element('#workspace', HTMLElement);
  #panes = [new Pane(), new Pane()];
  #progressTimer = 0;
  #onDownload;

  /** @type {Map<Format, HTMLButtonElement>} */
  #downloadButtons = new Map();

  /** @type {Outcome['downloads']} */
  #downloads = {};

  /** @param {(format: Format, write: () => Blob | Promise<Blob>) => void} onDownload */
  constructor(onDownload) {
    this.#onDownload = onDownload;
    element('#panes', HTMLElement).append(...this.#panes.map((pane) => pane.figure));
  }

  /** @param {View} view */
  setView(view) {
    this.#panes.forEach((pane, index) => {
      pane.setTitle(view.paneTitles[index]);
      pane.show({});
    });
    element('#note-on-files', HTMLElement).textContent = view.noteOnFiles ?? '';
    this.#downloadButtons = new Map(view.formats.map((format) => [format, this.#downloadButton(format)]));
    element('#downloads', HTMLElement).replaceChildren(...this.#downloadButtons.values());
    this.#offer({});
  }

  /**
   * Marks the start of some work. If it takes long, the bare picture replaces the last result.
   * @param {Picture} [picture] Without one, the result stays.
   * @param {string} [status]
   */
  beginWork(picture, status = 'Working…') {
    this.#workspace.ariaBusy = 'true';
    this.#retry.hidden = true;
    this.#progress.removeAttribute('value');
    clearTimeout(this.#progressTimer);
    this.#progressTimer = window.setTimeout(() => {
      this.#progress.hidden = false;
      this.#cancel.hidden = false;
      if (picture) {
        this.#showBare(picture, status);
      }
    }, PROGRESS_DELAY);
  }

  /** @param {number} fraction */
  setProgress(fraction) {
    this.#progress.value = fraction;
  }

  endWork() {
    clearTimeout(this.#progressTimer);
    this.#workspace.ariaBusy = 'false';
    this.#progress.hidden = true;
    this.#cancel.hidden = true;
  }

  /**
   * @param {Outcome} outcome
   * @param {import('./types.js').Timing} timing
   * @param {boolean} isLive Whether more results follow at once. A screen reader is then not told of each.
   */
  showOutcome({ summary, panes, downloads }, { milliseconds, isFirstRun }, isLive) {
    this.endWork();
    this.#status.ariaLive = isLive ? 'off' : 'polite';
    const time = milliseconds < 1000 ? `${Math.ceil(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
    this.#status.textContent = `${summary} · ${time}${isFirstRun ? ' on a cold start' : ''}`;
    panes.forEach((content, index) => this.#panes[index].show(content));
    this.#offer(downloads);
  }

  /**
   * Shows that some work has ended without a result, and offers to run it again.
   * @param {Picture | undefined} picture
   * @param {string} status
   */
  showUnfinished(picture, status) {
    const hadFocus = document.activeElement === this.#cancel;
    this.endWork();
    this.#showBare(picture, status);
    this.#retry.hidden = false;
    if (hadFocus) {
      this.#retry.focus();
    }
  }

  /** @param {unknown} [error] Without one, the last problem goes. */
  showProblem(error) {
    this.#problem.hidden = error === undefined;
    this.#problem.textContent = error instanceof Error ? error.message : String(error ?? '');
  }

  /**
   * @param {Picture | undefined} picture
   * @param {string} status
   */
  #showBare(picture, status) {
    this.#status.textContent = status;
    this.#panes[0].show({ picture });
    this.#panes[1].show({});
    this.#offer({});
  }

  /** @param {Outcome['downloads']} downloads */
  #offer(downloads) {
    this.#downloads = downloads;
    this.#downloadButtons.forEach((control, format) => {
      control.disabled = downloads[format] === undefined;
    });
  }

  /** @param {Format} format */
  #downloadButton(format) {
    return button(format, () => {
      const write = this.#downloads[format];
      if (write) {
        this.#onDownload(format, write);
      }
    });
  }
}
