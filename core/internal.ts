// What the bindings, the view and the server share beyond the public API. They import it as `#core`,
// a name that only this package can resolve.
export * from './errors.js';
export * from './json/values.js';
export * from './limits.js';
export * from './protocol/extensions.js';
export * from './protocol/history.js';
export type * from './protocol/types.js';
