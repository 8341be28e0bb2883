// Lets test_same_bytes.py call the package. Each line of input is a request in JSON, and gets a line in reply.
import { createInterface } from 'node:readline';
import { load } from '../../artifacts/javascript/src/index.js';

// Python knows an object by its index here.
const objects = [await load()];

function revive(_, value) {
  if (value?.array) {
    return new globalThis[value.array](Uint8Array.from(Buffer.from(value.bytes, 'base64')).buffer);
  }

  return value?.object === undefined ? value : objects[value.object];
}

function encode(value) {
  if (ArrayBuffer.isView(value)) {
    const bytes = Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64');
    return { array: value.constructor.name, bytes };
  }

  if (Array.isArray(value)) {
    return value.map(encode);
  }

  if (typeof value === 'function') {
    return { isMethod: true };
  }

  return typeof value === 'object' && value !== null ? { object: objects.push(value) - 1 } : value;
}

for await (const line of createInterface({ input: process.stdin })) {
  const { target, name, parameters } = JSON.parse(line, revive);
  console.log(JSON.stringify(encode(parameters ? target[name](...parameters) : target[name])));
}
