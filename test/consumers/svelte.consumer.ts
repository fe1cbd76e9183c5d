import { testElements } from './elements.js';

testElements({
  name: 'svelte',
  packages: ['svelte@5.63.0', 'svelte-check@4.8.2', '@sveltejs/vite-plugin-svelte@7.4.0'],
  check: ['svelte-check', '--output', 'machine', '--tsconfig', 'tsconfig.json'],
  mistakes: [
    '<heddle-chat mode="window"></heddle-chat>',
    '<heddle-chat agent-ur="/agent"></heddle-chat>',
    '<heddle-chat open="no"></heddle-chat>',
    '<heddle-chat tools={[{ name: 1 }]}></heddle-chat>',
    '<heddle-chat onheddle-status={(event) => event.detail.state}></heddle-chat>',
    '<heddle-chat onheddle-stats={() => {}}></heddle-chat>',
    '<heddle-thread-list limit="many"></heddle-thread-list>',
  ],
  toComponent: (markup) => `<script lang="ts"></script>${markup}`,
  recipes: ['src/view.svelte.ts', 'src/Threads.svelte'],
});
