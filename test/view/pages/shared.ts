import { streaming } from 'heddle';
import { z } from 'zod';

export const dim = {
  name: 'dim',
  description: 'Dim the light',
  schema: z.object({ level: z.number() }),
  handler: ({ level }: { level: number }) => `at ${level}`,
};
export const note = { name: 'Note', description: 'A note' };
export const noteProps = { text: streaming(z.string()) };
export const labels = { modalHeaderTitle: 'Helper' };
export const suggestions = { suggestions: [{ title: 'Dim it', message: 'Dim the light' }] };
