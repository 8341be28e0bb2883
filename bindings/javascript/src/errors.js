/** @typedef {'invalid-argument' | 'out-of-memory' | 'cancelled' | 'busy' | 'not-loaded' | 'internal'} ErrorCode */

/** A failure that the engine reports, with its message. An argument of the wrong type is a TypeError instead. */
export class StraightError extends Error {
  /**
   * @param {ErrorCode} code
   * @param {string} message
   */
  constructor(code, message) {
    super(message);
    this.name = 'StraightError';

    /** The kind of failure. After any of them, the library still works. */
    this.code = code;
  }
}

/**
 * A value as an error's message shows it.
 * @param {unknown} value
 */
export function shown(value) {
  if (typeof value === 'string') {
    return `'${value}'`;
  }

  if (Array.isArray(value)) {
    return `an array of length ${value.length}`;
  }

  const isObject = typeof value === 'object' && value !== null;
  return isObject ? `an object of type ${value.constructor?.name ?? 'Object'}` : String(value);
}
