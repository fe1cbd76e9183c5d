// `#a2ui`: the model of A2UI surfaces, without their drawing.
export * from '../a2ui/actions.js';
export type * from '../a2ui/catalog.js';
export * from '../a2ui/dates.js';
export * from '../a2ui/limits.js';
export * from '../a2ui/session.js';
export type * from '../a2ui/surface.js';
export * from '../a2ui/surfaces.js';
export * from '../a2ui/tree.js';
