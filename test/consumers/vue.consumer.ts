import { testElements } from './elements.js';

testElements({
  name: 'vue',
  packages: ['vue@3.5.48', 'vue-tsc@3.4.4', '@vitejs/plugin-vue@6.1.2'],
  check: ['vue-tsc'],
  mistakes: [
    '<heddle-chat mode="window" />',
    '<heddle-chat agent-ur="/agent" />',
    '<heddle-chat open="no" />',
    '<heddle-chat :tools="[{ name: 1 }]" />',
    '<heddle-chat @heddle-status="$event.detail.state" />',
    '<heddle-chat @heddle-stats="() => {}" />',
    '<heddle-thread-list limit="many" />',
  ],
  toComponent: (markup) => `<script setup lang="ts"></script><template>${markup}</template>`,
  recipes: ['vite.config.ts', 'src/use-view.ts', 'src/Threads.vue'],
});
