import { countSides } from './count.js';

const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
worker.onmessage = async ({ data }) => {
  document.title = `page ${await countSides()}, worker ${data}`;
};
worker.postMessage('count');
