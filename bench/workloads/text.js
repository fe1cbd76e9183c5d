const WORDS =
  'the loom lifts each warp thread so that a shuttle can pass and the cloth grows by one row'.split(' ');

/** Plain words, the same for the same seed. */
export function prose(length, seed = 0) {
  let text = '';
  for (let state = seed + 1; text.length < length;) {
    state = (state * 48271) % 2147483647;
    text += `${WORDS[state % WORDS.length]} `;
  }
  return `${text.slice(0, length - 1)}.`;
}

export const split = (text, size = 4) =>
  Array.from({ length: Math.ceil(text.length / size) }, (_, i) => text.slice(i * size, (i + 1) * size));

const histories = new Map();

/** A conversation of 500-character messages. Each call gives a new copy, as it would come from a server. */
export function history(count) {
  const message = (_, i) => ({
    id: `message-${i}`,
    role: i % 2 ? 'assistant' : 'user',
    content: prose(500, i),
  });
  if (!histories.has(count)) histories.set(count, JSON.stringify(Array.from({ length: count }, message)));
  return JSON.parse(histories.get(count));
}
