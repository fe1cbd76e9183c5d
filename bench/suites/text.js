import { textContenders, textTargets } from '../harness/text-clients.js';

export { isSlow } from '../harness/text-clients.js';

export const title = '2,000 text deltas at once, one SSE event a chunk, one subscriber';
export const unit = 'messages';
export const sizes = [10, 1000];
export const warmUps = 100;
export const samples = 15;

export const contenders = textContenders(2000);
export const targets = textTargets;
