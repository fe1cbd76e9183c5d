import { textContenders, textTargets } from '../harness/text-clients.js';

export const title = '200 text deltas, 5 ms apart, one SSE event a chunk, one subscriber';
export const unit = 'messages';
export const sizes = [10, 1000];
export const warmUps = 20;

const atOnce = textContenders(2000);
const briefly = textContenders(10, 1);

export const warmUp = (name) => atOnce[name](10).then(() => briefly[name](10));
export const contenders = textContenders(200, 5);
export const targets = textTargets;
