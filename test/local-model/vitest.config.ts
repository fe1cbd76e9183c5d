import { defineConfig } from 'vitest/config';
import repository from '../../vitest.config.js';

export default defineConfig({
  resolve: repository.resolve,
  test: {
    include: ['test/local-model/*.local.ts'],
    globalSetup: 'test/local-model/setup.ts',
    fileParallelism: false,
    reporters: 'verbose',
    // A model on two cores reads a few dozen tokens a second.
    testTimeout: 900_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 15_000 } },
  },
});
