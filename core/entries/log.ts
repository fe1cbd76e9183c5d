// `#log`: a thread's log, and the forms in which a runtime stores it.
export * from '../log/erasure.js';
export * from '../log/file-marks.js';
export * from '../log/packing.js';
export type * from '../log/run-tree.js';
export * from '../log/thread-log.js';
export type * from '../log/types.js';
