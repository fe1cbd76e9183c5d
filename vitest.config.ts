import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import angular from '@analogjs/vite-plugin-angular';
import { defaultExclude, defineConfig } from 'vitest/config';
import { sourceAliases } from './scripts/build/source-aliases.js';
import { isolatedFiles } from './test/isolated-files.js';
import { PATIENCE_MS } from './test/patience.js';

const local = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const NODE_FOLDERS = ['core', 'server', 'vanilla', 'test'];
const ISOLATED = isolatedFiles(NODE_FOLDERS);
const DEMO_START = 'demo/main.test.ts';

export default defineConfig({
  resolve: { alias: sourceAliases },
  oxc: { jsx: { runtime: 'automatic' } },
  test: {
    reporters: 'dot',
    // Much of a test's time is spent waiting for a browser or a server.
    maxWorkers: availableParallelism() + 1,
    globalSetup: 'test/run-folder.ts',
    testTimeout: 3 * PATIENCE_MS,
    hookTimeout: 4 * PATIENCE_MS,
    expect: { poll: { timeout: PATIENCE_MS, interval: 10 } },
    projects: [
      {
        extends: true,
        test: {
          name: 'node',
          include: NODE_FOLDERS.map((folder) => `${folder}/**/*.test.ts`),
          exclude: [...defaultExclude, ...ISOLATED],
          globalSetup: 'scripts/build/script-tags.ts',
          // Loading the packages afresh would take longer than most files' tests.
          isolate: false,
          setupFiles: 'test/setup-shared-process.ts',
        },
      },
      {
        extends: true,
        test: { name: 'isolated', include: ISOLATED, globalSetup: 'scripts/build/script-tags.ts' },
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
          exclude: [...defaultExclude, DEMO_START],
          globalSetup: 'test/demo-assets.ts',
        },
      },
      {
        extends: true,
        // `npm start` rewrites dist/embed.js, so this waits for the tests that serve that.
        test: {
          name: 'start',
          include: [DEMO_START],
          globalSetup: 'test/demo-assets.ts',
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
