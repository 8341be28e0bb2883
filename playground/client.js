// The page's side of the worker.

/** @import { Timing, WorkReply, WorkRequest } from './types.js' */

/** @typedef {PromiseWithResolvers<{ result: unknown, timing: Timing }> & { request: WorkRequest }} Order */

// In milliseconds: how long a request waits for the one before it. Starting a new worker takes about as long.
const PATIENCE = 400;

/** What a request is rejected with if it is cancelled, or if a later one takes its place. */
export class Cancelled extends Error {}

/**
 * Has one request running, and at most one waiting, which is the latest. A busy worker cannot be told to stop without
 * shared memory, which would need special headers. So cancelling ends the worker, and the next request starts another.
 */
export class WorkerClient {
  #onProgress;
  #isReady = false;

  /** @type {Worker | undefined} */
  #worker;

  /** @type {Order | undefined} */
  #running;

  /** @type {Order | undefined} */
  #waiting;

  /** @param {(fraction: number) => void} [onProgress] */
  constructor(onProgress) {
    this.#onProgress = onProgress;
  }

  /** Whether a worker has loaded the library. */
  get isReady() {
    return this.#isReady;
  }

  /** @param {WorkRequest} request */
  send(request) {
    /** @type {Order} */
    const order = { request, ...Promise.withResolvers() };
    this.#rejectWaiting(new Cancelled());
    this.#waiting = order;
    this.#runWaiting();
    setTimeout(() => {
      if (this.#waiting === order && this.#running) {
        this.#endWorker(new Cancelled());
        this.#runWaiting();
      }
    }, PATIENCE);
    return order.promise;
  }

  /** Stops the running request, and the one that waits. A worker that is still loading goes on. */
  cancel() {
    this.#rejectWaiting(new Cancelled());
    if (this.#running) {
      this.#endWorker(new Cancelled());
    }
  }

  #runWaiting() {
    if (!this.#waiting) {
      return;
    }

    this.#worker ??= this.#startWorker();
    if (this.#isReady && !this.#running) {
      const { request } = this.#waiting;
      this.#running = this.#waiting;
      this.#waiting = undefined;
      this.#worker.postMessage(request, request.source && 'frame' in request.source ? [request.source.frame] : []);
    }
  }

  #startWorker() {
    const worker = new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
    worker.addEventListener('message', (event) => this.#receive(event.data));
    worker.addEventListener('error', () => this.#fail('the page’s worker did not start'));
    return worker;
  }

  /** @param {Error} reason What the running request is rejected with. */
  #endWorker(reason) {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#isReady = false;
    this.#running?.reject(reason);
    this.#running = undefined;
  }

  /** @param {Error} reason */
  #rejectWaiting(reason) {
    this.#waiting?.reject(reason);
    this.#waiting = undefined;
  }

  /** @param {string} cause */
  #fail(cause) {
    const error = new Error(`The library could not be loaded: ${cause}. Check the connection, and run it again.`);
    this.#endWorker(error);
    this.#rejectWaiting(error);
  }

  /** @param {WorkReply} reply */
  #receive(reply) {
    switch (reply.kind) {
      case 'progress':
        this.#onProgress?.(reply.fraction);
        return;
      case 'not-loaded':
        this.#fail(reply.message);
        return;
      case 'ready':
        this.#isReady = true;
        break;
      case 'error':
        this.#running?.reject(new Error(reply.message));
        break;
      case 'result':
        this.#running?.resolve(reply);
        break;
    }

    this.#running = undefined;
    this.#runWaiting();
  }
}
