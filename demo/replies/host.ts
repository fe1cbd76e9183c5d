import type { SuggestionsConfig } from 'heddle';

export const AGENT_ID = 'replies';

export const labels = { welcomeMessageText: 'Ask me about weaving' };

export const suggestions: SuggestionsConfig = {
  suggestions: [{ title: 'Plan a twill', message: 'Help me plan a twill' }],
};

/** For each row of a `weave` fence, whether each thread lies on top. */
export const threadsOf = (code: string): boolean[][] =>
  code.split('\n').map((row) => [...row].map((sign) => sign === 'x'));

export function turnPage(): void {
  document.dir = document.dir === 'rtl' ? 'ltr' : 'rtl';
}
