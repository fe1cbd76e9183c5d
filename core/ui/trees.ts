// All that a chat with components needs.
export { createCatalog } from './catalog.js';
export { createUiStream } from './stream.js';
