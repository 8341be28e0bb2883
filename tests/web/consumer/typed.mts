import { load, StraightError, type ErrorCode, type Options, type Segments } from 'straight';

const straight = await load();
const options: Options = { mode: 'strokes', minLength: 20 };
const found: Segments = straight.detect(new ImageData(4, 4), options);
export const lines: Float32Array = found.lines;
export const focal: number | null = straight.estimateCamera(new ImageData(4, 4)).focal;
export const isCancelled = (error: StraightError) => error.code === 'cancelled';
export const code: ErrorCode = 'not-loaded';
export const id: bigint = straight.tracker().track(new ImageData(4, 4)).ids[0];
export const file = new Blob([found.lines]);
export let done = 0;
straight.detect(new ImageData(4, 4), { progress: (fraction) => (done = fraction) });

// @ts-expect-error There is no such mode.
straight.detect(new ImageData(4, 4), { mode: 'ridges' });

// @ts-expect-error The answer may be that it is not known.
export const sure: Float64Array = straight.homography(found, found);
