// What only a client of a plain endpoint needs, since a runtime does this work itself. It is imported lazily,
// so that bundlers can leave it out of what an app with a runtime loads.
export { openRun } from '../log/open-run.js';
export { Normalizer } from '../protocol/normalizer.js';
