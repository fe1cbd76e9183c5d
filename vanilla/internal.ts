// What the bindings share with the view beyond the public API. They import it as `#vanilla`.
export * from './tool-card.js';
