import { defineServerTool } from 'heddle/server';
import { z } from 'zod';
import type { Demo } from '../server/demo.js';
import { script } from './script.js';

const body = `<main id="app">
  <script src="/api/heddle/embed.js"></script>
  <heddle-chat url="/api/heddle" agent-id="a2ui" show-header="false" show-tool-calls="false"></heddle-chat>
</main>`;

/** Its result holds only an update, so the form that is on the page turns into the confirmation. */
const bookTable = defineServerTool({
  name: 'book_table',
  description: 'Books a table, and turns the form into a confirmation.',
  schema: z.object({ surfaceId: z.string(), name: z.string(), guests: z.number() }),
  handler({ surfaceId, name, guests }) {
    const components = [
      { id: 'root', component: 'Card', child: 'booked' },
      { id: 'booked', component: 'Row', children: ['tick', 'words'] },
      { id: 'tick', component: 'Icon', name: 'check' },
      { id: 'words', component: 'Text', text: `A table for ${guests} is booked for ${name}.` },
    ];
    return { a2ui_operations: [{ version: 'v0.9', updateComponents: { surfaceId, components } }] };
  },
});

export const a2ui: Demo = {
  id: 'a2ui',
  title: 'A2UI',
  summary: 'A restaurant’s assistant, which answers with forms, tabs and lists from the A2UI basic catalog.',
  features: ['Bindings and checks', 'Actions', 'Updates in place', 'A component of the page'],
  pages: [{ id: 'html', label: 'Plain HTML', entry: 'html.ts', body }],
  agents: {
    a2ui: {
      prompt: 'You are the host of a made-up restaurant. Answer with an interface wherever one helps.',
      a2ui: true,
      tools: [bookTable],
      script,
    },
  },
};
