// `#basics`: errors, limits, ids, JSON values and lazy parts, which every layer uses.
export * from '../errors.js';
export * from '../ids.js';
export * from '../json/depth.js';
export * from '../json/diff.js';
export * from '../json/values.js';
export * from '../limits.js';
export * from '../memo.js';
export * from '../part.js';
export * from '../rate-limit.js';
