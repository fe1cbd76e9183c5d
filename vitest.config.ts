import { fileURLToPath } from 'node:url';
import angular from '@analogjs/vite-plugin-angular';
import { defineConfig } from 'vitest/config';
import tsconfig from './tsconfig.json' with { type: 'json' };

const local = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const alias = Object.entries(tsconfig.compilerOptions.paths).map(([name, [path]]) => ({
  find: new RegExp(`^${name}$`),
  replacement: local(path!),
}));

export default defineConfig({
  resolve: { alias },
  oxc: { jsx: { runtime: 'automatic' } },
  test: {
    testTimeout: 30_000,
    expect: { poll: { timeout: 15_000, interval: 10 } },
    projects: [
      { extends: true, test: { name: 'node', include: ['{core,server,vanilla,test}/**/*.test.ts'] } },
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
        plugins: [angular({ jit: false, tsconfig: local('tsconfig.angular-test.json') })],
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
          testTimeout: 60_000,
          hookTimeout: 180_000,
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
            tsconfig: 'tsconfig.type-test.json',
          },
        },
      },
    ],
  },
});
