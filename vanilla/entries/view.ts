// `#view`: the ready-made views, for the bindings to mount.
export * from '../view/tool-card.js';
export type * from '../view/chat/context.js';
export type * from '../view/chat/options.js';
export * from '../behaviour/outlets.js';
export type * from '../view/chat/view.js';
export * from '../view/chat/whole-view.js';
export * from '../view/threads/view.js';
export type * from '../view/prose.js';
export * from '../view/standalone-prose.js';
export type { MenuItem } from '../view/menu.js';
export * from '../frames/generated-ui.js';
export * from '../frames/offer.js';
export type { CodeProps, LinkProps } from '../markdown/options.js';
export type { A2uiCard, A2uiChild, ChildPlace } from '../a2ui/types.js';
