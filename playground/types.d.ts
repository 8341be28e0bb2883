// The shapes that the page, its views and its worker share.

/** The values of a view's controls, by name. A control that is empty has none. */
export type Values = Record<string, string | number | boolean | undefined>;

/** One option of a view, as a list to choose from, a switch or a number. */
export interface Control {
  name: string;
  label: string;
  value?: string | number | boolean;
  choices?: Record<string, string>;
  range?: { min: number; max?: number; step: number; placeholder?: string };
}

/** Draws over a picture, in its pixels. The second argument is the size of a screen's pixel in those. */
export type Overlay = (context: CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D, pixel: number) => void;

export interface Picture {
  image: ImageBitmap | HTMLImageElement;
  width: number;
  height: number;

  /** A smaller copy of a large image, which is quicker to draw. */
  preview?: ImageBitmap;
}

/** What one pane shows: a picture, or in its place the reason why there is none. */
export interface PaneContent {
  picture?: Picture;
  overlay?: Overlay;
  unknown?: string;
}

/** A result, as the page shows it. */
export interface Outcome {
  summary: string;
  panes: PaneContent[];
  downloads: Partial<Record<Format, () => Blob | Promise<Blob>>>;
}

export type Format = 'CSV' | 'SVG' | 'DXF' | 'PNG';

export type Jobs = typeof import('./jobs.js').JOBS;

/** Runs one of the worker's jobs on the present picture. */
export type Run = <Name extends keyof Jobs>(
  job: Name,
  settings: Parameters<Jobs[Name]>[1],
) => Promise<ReturnType<Jobs[Name]>>;

/** One job of the playground. */
export interface View {
  id: string;
  title: string;
  sample: string;
  paneTitles: string[];
  controls: Control[];
  formats: Format[];
  noteOnFiles?: string;

  /** Whether it needs a video. Of a still picture it then gets a moving view. */
  moves?: boolean;

  work(picture: Picture, values: Values, run: Run): Promise<Outcome>;
  code(values: Values): { javascript: string; python: string };
}

/** What the page asks of the worker. A file is decoded only if it is not the last one. */
export interface WorkRequest {
  job: keyof Jobs;
  settings: unknown;

  /** Only writing a file needs none. */
  source?: Source;
}

export type Source = { id: number; file: Blob } | { frame: ImageBitmap };

/** How long some work took. A job's first run is slow, since the browser has not yet optimised its code. */
export interface Timing {
  milliseconds: number;
  isFirstRun: boolean;
}

/** A worker first says whether it has loaded the library. It then answers each request with a result or an error. */
export type WorkReply =
  | { kind: 'ready' }
  | { kind: 'not-loaded' | 'error'; message: string }
  | { kind: 'progress'; fraction: number }
  | { kind: 'result'; result: unknown; timing: Timing };
