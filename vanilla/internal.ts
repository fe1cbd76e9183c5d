// What the bindings share with the view beyond the public API. They import it as `#vanilla`.
export * from './tool-card.js';
export type * from './chat/context.js';
export type * from './chat/options.js';
export * from './chat/outlets.js';
export * from './chat/view.js';
export * from './threads/view.js';
export * from './view/prose.js';
export type { MenuItem } from './view/menu.js';
export * from './sandbox/generated-ui.js';
