import type { Warn } from '../errors.js';
import { RunFold } from './fold.js';
import { RunTree } from './run-tree.js';

/** A thread's tree of runs that brings the fold along, and so takes events from the start. */
export class ThreadLog extends RunTree {
  constructor(warn: Warn) {
    super(warn, () => RunFold);
  }
}
