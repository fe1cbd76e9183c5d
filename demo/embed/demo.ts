import { readFileSync } from 'node:fs';
import type { Demo } from '../server/demo.js';

const body = readFileSync(new URL('page.html', import.meta.url), 'utf8');

export const embed: Demo = {
  id: 'embed',
  title: 'Script tag',
  summary:
    'The smart-home assistant on a page with no framework: one script, one element, and plain JSON Schema.',
  features: ['Embed', 'Sidebar', 'DOM components', 'Custom elements'],
  pages: [{ id: 'html', label: 'Plain HTML', entry: 'main.ts', body }],
  // It talks to the smart home's agent.
  agents: {},
};
