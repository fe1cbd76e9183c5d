import { join } from 'node:path';
import { defineConfig, type Plugin } from 'vitest/config';
import base from '../../vitest.config.js';

/** Resolves the AI SDK and its providers as if this folder had imported them. */
const version7: Plugin = {
  name: 'ai-sdk-7',
  enforce: 'pre',
  resolveId(id) {
    return /^(ai$|@ai-sdk\/)/.test(id) ? this.resolve(id, join(import.meta.dirname, 'run.js')) : null;
  },
};

const { projects: _, ...test } = base.test!;

export default defineConfig({
  root: join(import.meta.dirname, '../..'),
  resolve: base.resolve,
  plugins: [version7],
  test: { ...test, include: ['server/agents/model/**/*.test.ts'], env: { AI_SDK_VERSION: '7' } },
});
