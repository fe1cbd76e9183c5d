import type { Draft } from 'heddle';
import type { Command, Mention } from 'heddle/vanilla';

const people: Mention[] = [
  { name: 'Émile', description: 'Design', value: { id: 1 } },
  { name: 'Support team', value: { id: 2 } },
  { name: '<b>Emil</b>' },
];

/** What each page of the composer's tests gives its chat. The address says whether mentions are searched for. */
export const composerOptions = {
  mentions: location.search
    ? async (query: string) => people.filter(({ name }) => name.startsWith(query))
    : people,
  commands: [
    { name: 'summarize', text: 'Summarize this: ' },
    { name: 'title', run: () => void (document.title = 'Ran') },
  ] satisfies Command[],
  beforeSend: async ({ text }: Draft) => !text.includes('secret') || 'No secrets, please.',
};
