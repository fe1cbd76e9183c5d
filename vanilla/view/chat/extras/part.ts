import { Part } from '#basics';

/** Draws sources, files, steps and token usage. Only a chat that has one of them loads it. */
export const extrasPart = /* @__PURE__ */ new Part('sources, files and steps', () => import('./extras.js'));
