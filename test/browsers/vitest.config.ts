import { defineConfig } from 'vitest/config';
import repository from '../../vitest.config.js';

const { testTimeout, hookTimeout, expect } = repository.test!;

// `npm run test:browsers -- composer --project webkit` picks tests by file name, and a browser.
export default defineConfig({
  resolve: repository.resolve,
  test: {
    fileParallelism: false,
    reporters: 'verbose',
    testTimeout,
    hookTimeout,
    expect,
    globalSetup: ['scripts/build/script-tags.ts', 'test/run-folder.ts'],
    projects: (['firefox', 'webkit'] as const).map((engine) => ({
      extends: true,
      test: {
        name: engine,
        setupFiles: 'test/browsers/setup.ts',
        provide: { engine },
        include: ['{vanilla/view,test/view,test/sandbox}/**/*.test.ts', 'vanilla/frames/streaming.test.ts'],
        // It opens no page.
        exclude: ['test/view/weight.test.ts'],
      },
    })),
  },
});
