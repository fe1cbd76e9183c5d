const FILLER = /^(a|an|and|at|for|in|is|my|of|on|that|the|to|with)$/i;

/** Answers the runtime's request to name a thread, which ends with the first message as JSON. */
export function titleFor(request: string): string | undefined {
  const quoted = /^Write a title of [^\n]*\n\n("(?:[^"\\\n]|\\["\\])*")$/.exec(request)?.[1];
  if (!quoted) return undefined;
  const words = quoted
    .replace(/^"((please|can you|could you) )+/i, '')
    .match(/[\p{L}\p{N}][\p{L}\p{N}%'’-]*/gu)
    ?.slice(0, 5);
  while (words?.length && FILLER.test(words.at(-1)!)) words.pop();
  if (words?.length === 1) words.push('chat');
  return words?.join(' ').replace(/^./u, (first) => first.toUpperCase()) || 'New conversation';
}
