import { textContenders, textTargets } from '../harness/text-clients.js';

export { isSlow } from '../harness/text-clients.js';

export const title = '200 text deltas, 5 ms apart, one SSE event a chunk, one subscriber';
export const unit = 'messages';
export const sizes = [10, 1000];
export const warmUps = 20;

const brief = textContenders(50, 5);

/** Many chats side by side, so that the code that runs only once a frame is warm too. */
export const warmUp = (name, messages) =>
  Promise.all(Array.from({ length: messages > 10 ? 16 : 80 }, () => brief[name](messages)));
export const contenders = textContenders(200, 5);
export const targets = textTargets;
