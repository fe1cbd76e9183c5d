export * from './filter.js';
export * from './page.js';
export * from './session.js';
export * from './tool.js';
export type * from './types.js';
