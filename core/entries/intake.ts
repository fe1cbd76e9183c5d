// `#intake`: what it takes to bring an agent's run into a log. A client loads it only for a plain endpoint.
export { openRun } from '../log/open-run.js';
export { withTypedMedia } from '../protocol/content.js';
export { Normalizer, type NormalizerOptions } from '../protocol/normalizer.js';
export { RunJoiner } from '../protocol/run-joiner.js';
export { readEvent } from '../protocol/shapes.js';
export { PROTOCOL_VERSION } from '../protocol/version.js';
export { createOpenUiFilter } from '../open-ui/filter.js';
export { runDirectly } from '../transport/direct-run.js';
