import { defineConfig } from 'vitest/config';
import root from '../../vitest.config.js';

export default defineConfig({
  resolve: root.resolve,
  test: {
    // Not `*.test.ts`, which `npm test` would pick up without these dependencies.
    include: ['test/neighbours/*/*.spec.ts'],
    globalSetup: ['scripts/build/script-tags.ts', 'test/neighbours/mcp/setup.ts'],
    fileParallelism: false,
    testTimeout: 60_000,
    // The first run installs each framework.
    hookTimeout: 900_000,
    chaiConfig: { truncateThreshold: 400 },
    expect: root.test!.expect,
  },
});
