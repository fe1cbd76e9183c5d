import type { Warn } from '../errors.js';
import { RunTree } from '../log/run-tree.js';
import { Part } from '../part.js';

// A chat with a runtime, on a WebSocket, needs none of these three.
export const intakePart = /* @__PURE__ */ new Part('a part of the app', () => import('../entries/intake.js'));
export const ssePart = /* @__PURE__ */ new Part('a part of the app', () => import('./sse.js'));
export const erasurePart = /* @__PURE__ */ new Part('the eraser', () => import('./erase-locally.js'));

export const storedFilesPart = /* @__PURE__ */ new Part('the files of threads', () => import('./files.js'));
export const foldPart = /* @__PURE__ */ new Part('the reader of replies', () => import('../log/fold.js'));

/** A log for a link, which must give it no event before `foldPart` is here. */
export const createLog = (warn: Warn): RunTree => new RunTree(warn, () => foldPart.module!.RunFold);
