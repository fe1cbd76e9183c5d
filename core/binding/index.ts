// What React and Angular both need, with no framework in it.
export * from './cards.js';
export * from './chat-link.js';
export * from './configuration.js';
export * from './json-feed.js';
export * from './labels.js';
export * from './provider.js';
export * from './registration.js';
export * from './sessions.js';
export * from './trees.js';
