// A picture with its overlay, which the user can zoom and pan by mouse, touch or keyboard.
import { element } from './dom.js';

/** @import { PaneContent } from './types.js' */

const ZOOM_STEP = 1.5;

// In screen pixels: the largest that a picture's pixel gets, the size from which it is drawn as a square, and the step
// of an arrow key.
const MAX_PIXEL_SIZE = 48;
const MIN_SQUARE_PIXEL_SIZE = 4;
const PAN_STEP = 60;

// The wheel doubles the zoom for each so many pixels of scrolling.
const WHEEL_PER_DOUBLING = 300;

export class Pane {
  #canvas;
  #unknown;

  /** @type {PaneContent} */
  #content = {};

  // The zoom is 1 when the whole picture just fits. The centre is the picture's point in the pane's middle.
  #zoom = 1;
  #centre = { x: 0, y: 0 };

  /**
   * The last position of each finger or button that is down.
   * @type {Map<number, DOMPoint>}
   */
  #pointers = new Map();

  #isDrawRequested = false;

  constructor() {
    const fragment = document.importNode(element('#pane', HTMLTemplateElement).content, true);
    this.figure = element('figure', HTMLElement, fragment);
    this.#canvas = element('canvas', HTMLCanvasElement, this.figure);
    this.#unknown = element('.unknown', HTMLElement, this.figure);
    element('.zoom-in', HTMLElement, this.figure).addEventListener('click', () => this.#zoomBy(ZOOM_STEP));
    element('.zoom-out', HTMLElement, this.figure).addEventListener('click', () => this.#zoomBy(1 / ZOOM_STEP));
    element('.fit', HTMLElement, this.figure).addEventListener('click', () => this.fit());
    this.#canvas.addEventListener('keydown', (event) => this.#onKey(event));
    this.#canvas.addEventListener('wheel', (event) => this.#onWheel(event), { passive: false });
    this.#canvas.addEventListener('pointerdown', (event) => this.#onPointerDown(event));
    this.#canvas.addEventListener('pointermove', (event) => this.#onPointerMove(event));
    this.#canvas.addEventListener('lostpointercapture', (event) => this.#pointers.delete(event.pointerId));
    new ResizeObserver(() => this.#requestDraw()).observe(this.#canvas);
  }

  /** @param {string | undefined} title Without one, the pane is hidden. */
  setTitle(title) {
    this.figure.hidden = title === undefined;
    element('.title', HTMLElement, this.figure).textContent = title ?? '';
    this.#canvas.ariaLabel = `${title}. Plus and minus zoom, the arrow keys pan, and 0 shows all.`;
  }

  /**
   * The zoom stays if the picture has the same size as the last one.
   * @param {PaneContent} content
   */
  show(content) {
    const old = this.#content.picture;
    this.#content = content;
    this.#unknown.textContent = content.unknown ?? '';
    this.#unknown.hidden = content.unknown === undefined;
    if (old?.width !== content.picture?.width || old?.height !== content.picture?.height) {
      this.fit();
    }

    this.#requestDraw();
  }

  fit() {
    this.#zoom = 1;
    this.#moveBy(0, 0);
  }

  /** Screen pixels for each of the picture's. */
  get #scale() {
    const { width = 1, height = 1 } = this.#content.picture ?? {};
    return this.#zoom * (Math.min(this.#canvas.clientWidth / width, this.#canvas.clientHeight / height) || 1);
  }

  /**
   * @param {number} factor
   * @param {DOMPoint} [fixed] The point that stays in place, from the pane's middle.
   */
  #zoomBy(factor, fixed = new DOMPoint()) {
    const maxFactor = Math.max(1, MAX_PIXEL_SIZE / this.#scale);
    const allowed = Math.max(1 / this.#zoom, Math.min(factor, maxFactor));
    this.#zoom *= allowed;
    this.#moveBy(fixed.x * (allowed - 1), fixed.y * (allowed - 1));
  }

  /**
   * Moves the view by some screen pixels, as far as the picture reaches.
   * @param {number} right
   * @param {number} down
   */
  #moveBy(right, down) {
    const { width = 0, height = 0 } = this.#content.picture ?? {};
    const scale = this.#scale;
    this.#centre = {
      x: keptWithin(this.#centre.x + right / scale, width, this.#canvas.clientWidth / scale),
      y: keptWithin(this.#centre.y + down / scale, height, this.#canvas.clientHeight / scale),
    };

    // A finger scrolls the page until there is something to pan.
    this.#canvas.classList.toggle('zoomed', this.#zoom > 1);
    this.#requestDraw();
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      '+': () => this.#zoomBy(ZOOM_STEP),
      '=': () => this.#zoomBy(ZOOM_STEP),
      '-': () => this.#zoomBy(1 / ZOOM_STEP),
      '0': () => this.fit(),
      'ArrowLeft': () => this.#moveBy(-PAN_STEP, 0),
      'ArrowRight': () => this.#moveBy(PAN_STEP, 0),
      'ArrowUp': () => this.#moveBy(0, -PAN_STEP),
      'ArrowDown': () => this.#moveBy(0, PAN_STEP),
    };
    const action = actions[event.key];
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      action();
    }
  }

  /** @param {WheelEvent} event */
  #onWheel(event) {
    // There is nothing to zoom out of, so the page may scroll.
    if (this.#zoom === 1 && event.deltaY > 0) {
      return;
    }

    event.preventDefault();
    this.#zoomBy(2 ** (-event.deltaY / WHEEL_PER_DOUBLING), this.#fromMiddle(event));
  }

  /** @param {PointerEvent} event */
  #onPointerDown(event) {
    this.#canvas.setPointerCapture(event.pointerId);
    this.#pointers.set(event.pointerId, this.#fromMiddle(event));
  }

  /**
   * One pointer drags the picture, and a second one pinches it about the first.
   * @param {PointerEvent} event
   */
  #onPointerMove(event) {
    const before = this.#pointers.get(event.pointerId);
    if (!before) {
      return;
    }

    const now = this.#fromMiddle(event);
    const other = [...this.#pointers.values()].find((position) => position !== before);
    this.#pointers.set(event.pointerId, now);
    if (other) {
      this.#zoomBy(Math.max(1, distance(now, other)) / Math.max(1, distance(before, other)), other);
    } else {
      this.#moveBy(before.x - now.x, before.y - now.y);
    }
  }

  /** @param {MouseEvent} event */
  #fromMiddle(event) {
    const box = this.#canvas.getBoundingClientRect();
    return new DOMPoint(event.clientX - box.left - box.width / 2, event.clientY - box.top - box.height / 2);
  }

  #requestDraw() {
    if (!this.#isDrawRequested) {
      this.#isDrawRequested = true;
      requestAnimationFrame(() => {
        // The pane may have been resized, which changes how far the view can move.
        this.#moveBy(0, 0);
        this.#isDrawRequested = false;
        this.#draw();
      });
    }
  }

  #draw() {
    const canvas = this.#canvas;
    canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
    canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
    const context = canvas.getContext('2d');
    const { picture, overlay } = this.#content;
    if (!context || !picture) {
      return;
    }

    const scale = this.#scale * devicePixelRatio;
    context.translate(canvas.width / 2, canvas.height / 2);
    context.scale(scale, scale);
    context.translate(-this.#centre.x, -this.#centre.y);
    context.fillStyle = 'white';
    context.fillRect(0, 0, picture.width, picture.height);
    context.imageSmoothingEnabled = this.#scale < MIN_SQUARE_PIXEL_SIZE;
    context.imageSmoothingQuality = 'high';
    const isPreviewEnough = picture.preview && picture.preview.width >= scale * picture.width;
    context.drawImage((isPreviewEnough && picture.preview) || picture.image, 0, 0, picture.width, picture.height);

    // The library counts from the centre of the first pixel, and a canvas from its corner.
    context.translate(0.5, 0.5);
    overlay?.(context, 1 / this.#scale);
  }
}

/**
 * The nearest centre from which a view shows nothing beyond the picture, or its middle if the view is the larger.
 * @param {number} centre
 * @param {number} pictureSize
 * @param {number} viewSize
 */
function keptWithin(centre, pictureSize, viewSize) {
  const margin = Math.min(viewSize, pictureSize) / 2;
  return Math.max(margin, Math.min(centre, pictureSize - margin));
}

/**
 * @param {DOMPoint} one
 * @param {DOMPoint} other
 */
function distance(one, other) {
  return Math.hypot(one.x - other.x, one.y - other.y);
}
