import { defineConfig } from 'vitest/config';
import repository from '../../vitest.config.js';
import { PATIENCE } from './patience.js';

export default defineConfig({
  resolve: repository.resolve,
  test: {
    include: ['test/local-model/*.local.ts'],
    globalSetup: 'test/local-model/setup.ts',
    fileParallelism: false,
    reporters: 'verbose',
    testTimeout: PATIENCE,
    hookTimeout: PATIENCE,
    expect: { poll: { timeout: 15_000 } },
  },
});
