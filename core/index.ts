// Only `export *` stands here. With a named export, esbuild would put all that an app uses of this entry in one chunk.
export * from './exports/client.js';
export * from './exports/completions.js';
export * from './exports/json.js';
