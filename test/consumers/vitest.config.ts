import { defineConfig } from 'vitest/config';
import repository from '../../vitest.config.js';

// `npm run test:consumers -- vite --project tarball` picks apps by file name, and where they install from.
export default defineConfig({
  resolve: repository.resolve,
  test: {
    fileParallelism: false,
    reporters: 'verbose',
    testTimeout: 600_000,
    hookTimeout: 600_000,
    expect: { poll: { timeout: 30_000 } },
    projects: ['tarball', 'git'].map((name) => ({
      extends: true,
      test: { name, include: ['test/consumers/*.consumer.ts'], globalSetup: 'test/consumers/setup.ts' },
    })),
  },
});
