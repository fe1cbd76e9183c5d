// `#parts`: what the unstyled parts are and do, for the bindings to connect to elements.
export { mountActivityWith, type MountedActivity } from '../activities/built-in.js';
export type { ComposerOptions } from '../behaviour/composer.js';
export * from '../behaviour/focus.js';
export * from '../behaviour/labels.js';
export { viewsOf } from '../behaviour/replies.js';
export type * from '../behaviour/offers.js';
export { createOutlets, slotsOf } from '../behaviour/outlets.js';
export type { MenuOption } from '../behaviour/triggers.js';
export * from '../parts/approval.js';
export * from '../parts/composer.js';
export type * from '../parts/control.js';
export * from '../parts/conversation.js';
export * from '../parts/message.js';
export * from '../parts/pieces.js';
export * from '../parts/thread.js';
export * from '../parts/threads.js';
export * from '../parts/viewport.js';
