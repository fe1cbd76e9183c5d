// Only `export *` stands here. With a named export, esbuild would put all that an app uses of this entry in one chunk.
export * from './exports/a2ui.js';
export * from './exports/generated-ui.js';
export * from './exports/markdown.js';
export * from './exports/parts.js';
export * from './exports/resources.js';
export * from './exports/typed.js';
export * from './exports/views.js';
