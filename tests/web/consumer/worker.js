import { countSides } from './count.js';

self.onmessage = async () => self.postMessage(await countSides());
