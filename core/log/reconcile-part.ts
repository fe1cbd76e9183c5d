import { Part } from '../part.js';
import * as module from './reconcile.js';

export const reconcilePart = /* @__PURE__ */ Part.of(module, 'the reader of snapshots');
