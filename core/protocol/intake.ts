// What it takes to bring an agent's run into a log. A runtime imports it as `#intake`. A client needs it only
// for a plain endpoint, and loads it lazily: through `#core`, bundlers would put it in every app's first chunk.
export { openRun } from '../log/open-run.js';
export { withTypedMedia } from './content.js';
export { Normalizer, type NormalizerOptions } from './normalizer.js';
export { RunJoiner } from './run-joiner.js';
export { readEvent } from './shapes.js';
export { PROTOCOL_VERSION } from './version.js';
