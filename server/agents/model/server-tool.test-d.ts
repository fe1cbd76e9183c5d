import { tool } from 'ai';
import { defineServerTool, modelAgent, type ServerToolContext } from 'heddle/server';
import { expectTypeOf, test } from 'vitest';
import { z } from 'zod';

test('arguments and state are typed, and tools of all kinds mix', () => {
  const addNote = defineServerTool({
    name: 'add_note',
    description: 'Adds a note',
    schema: z.object({ text: z.string() }),
    needsApproval: ({ text }) => text.length > 100,
    handler(args, { setState }: ServerToolContext<{ notes: string[] }>) {
      expectTypeOf(args).toEqualTypeOf<{ text: string }>();
      setState(({ notes }) => ({ notes: [...notes, args.text] }));
      // @ts-expect-error Notes are strings.
      setState({ notes: [1] });
    },
  });
  const echo = tool({ inputSchema: z.object({ text: z.string() }), execute: ({ text }) => text });
  modelAgent({ model: 'openai/gpt-5', tools: [addNote, { echo }] });
  modelAgent({ model: 'openai/gpt-5', tools: { echo } });
});
