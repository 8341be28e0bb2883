// The page's side of the worker.

/** @import { Timing, WorkReply, WorkRequest } from './types.js' */

// In milliseconds: how long a request waits for the one before it. Starting a new worker takes about as long.
const PATIENCE = 400;

/** What a request is rejected with if it is cancelled, or if a later one takes its place. */
export class Cancelled extends Error {}

/**
 * Sends one request at a time. A busy worker cannot be told to stop without shared memory, which would need special
 * headers. So cancelling ends the worker, and starts another.
 */
export class WorkerClient {
  #worker = this.#startWorker();
  #onProgress;
  #latest = 0;

  /** @type {PromiseWithResolvers<{ result: unknown, timing: Timing }> | undefined} */
  #running;

  /** @param {(fraction: number) => void} onProgress */
  constructor(onProgress) {
    this.#onProgress = onProgress;
  }

  /** @param {WorkRequest} request */
  async send(request) {
    const turn = ++this.#latest;
    if (this.#running) {
      const patience = new Promise((resolve) => setTimeout(resolve, PATIENCE));
      await Promise.race([Promise.allSettled([this.#running.promise]), patience]);
    }

    if (turn !== this.#latest) {
      throw new Cancelled();
    }

    this.cancel();
    this.#running = Promise.withResolvers();
    this.#worker.postMessage(request, 'frame' in request.source ? [request.source.frame] : []);
    return this.#running.promise;
  }

  /** Stops the running request, and any that waits for it. */
  cancel() {
    this.#latest++;
    this.#abandon(new Cancelled());
  }

  /** @param {Error} reason */
  #abandon(reason) {
    if (this.#running) {
      this.#worker.terminate();
      this.#worker = this.#startWorker();
      this.#running.reject(reason);
      this.#running = undefined;
    }
  }

  #startWorker() {
    const worker = new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
    worker.addEventListener('message', (event) => this.#receive(event.data));
    worker.addEventListener('error', () => this.#abandon(new Error('the library could not start in this browser')));
    return worker;
  }

  /** @param {WorkReply} reply */
  #receive(reply) {
    if ('progress' in reply) {
      this.#onProgress(reply.progress);
      return;
    }

    if ('error' in reply) {
      this.#running?.reject(new Error(reply.error));
    } else {
      this.#running?.resolve(reply);
    }

    this.#running = undefined;
  }
}
