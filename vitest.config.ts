import { fileURLToPath } from 'node:url';
import angular from '@analogjs/vite-plugin-angular';
import { defineConfig } from 'vitest/config';
import { sourceAliases } from './scripts/build/source-aliases.js';
import { PATIENCE_MS } from './test/patience.js';

const local = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: { alias: sourceAliases },
  oxc: { jsx: { runtime: 'automatic' } },
  test: {
    reporters: 'dot',
    // Much of a test's time is spent waiting for a browser or a server.
    maxWorkers: '100%',
    testTimeout: 3 * PATIENCE_MS,
    hookTimeout: 4 * PATIENCE_MS,
    expect: { poll: { timeout: PATIENCE_MS, interval: 10 } },
    projects: [
      {
        extends: true,
        test: {
          name: 'node',
          include: ['{core,server,vanilla,test}/**/*.test.ts'],
          globalSetup: 'scripts/build/script-tags.ts',
        },
      },
      {
        extends: true,
        test: {
          name: 'react',
          include: ['react/**/*.test.{ts,tsx}'],
          environment: 'jsdom',
          setupFiles: 'test/setup-react.ts',
        },
      },
      {
        extends: true,
        plugins: [angular({ jit: false, tsconfig: local('angular/tsconfig.spec.json') })],
        test: {
          name: 'angular',
          include: ['angular/**/*.test.ts'],
          environment: 'jsdom',
          // Analog's default, a VM pool, hides Node's streams and fetch from the tests.
          pool: 'forks',
          setupFiles: 'test/setup-angular.ts',
        },
      },
      {
        extends: true,
        test: {
          name: 'e2e',
          include: ['demo/**/*.test.ts'],
          fileParallelism: false,
          sequence: { groupOrder: 1 },
        },
      },
      {
        extends: true,
        test: {
          name: 'types',
          include: [],
          typecheck: {
            enabled: true,
            only: true,
            include: ['**/*.test-d.{ts,tsx}'],
            tsconfig: 'test/tsconfig.types.json',
          },
        },
      },
    ],
  },
});
