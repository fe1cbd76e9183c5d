const MOST_WORDS = 5;
const WORD = /[\p{L}\p{N}][\p{L}\p{N}%'’-]*/gu;
/** A title that is cut short should not end on one of these. */
const FILLER = /^(a|an|and|at|for|in|is|my|of|on|that|the|to|with)$/i;

/** Answers the runtime's request to name a thread, which ends with the first message as JSON. */
export function titleFor(request: string): string | undefined {
  const quoted = /^Write a title of [^\n]*\n\n("(?:[^"\\\n]|\\["\\])*")$/.exec(request)?.[1];
  if (!quoted) return undefined;
  const all = quoted.replace(/^"((please|can you|could you) )+/i, '').match(WORD) ?? [];
  const words = all.slice(0, MOST_WORDS);
  while (all.length > MOST_WORDS && FILLER.test(words.at(-1) ?? '')) words.pop();
  if (words.length === 1) words.push('chat');
  return words.join(' ').replace(/^./u, (first) => first.toUpperCase()) || 'New conversation';
}
