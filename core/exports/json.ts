export { applyPatch } from '../json/patch.js';
export { createJsonStream, type JsonStream } from '../json/stream.js';
