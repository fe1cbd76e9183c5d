import { execFileSync } from 'node:child_process';
import { defineConfig } from 'tsup';

// One build with splitting, so that every entry shares one copy of the core. ngc builds angular/ after it.
export default defineConfig({
  entry: [
    '{core,core/testing,vanilla,react,server,server/postgres,server/redis}/index.ts',
    'server/cli/main.ts',
    '{core,vanilla}/internal.ts',
  ],
  format: 'esm',
  platform: 'neutral',
  target: 'es2022',
  splitting: true,
  dts: true,
  clean: true,
  external: [/^node:/],
  removeNodeProtocol: false,
  // It is CommonJS, which the Angular CLI warns about.
  noExternal: ['partial-json'],
  esbuildOptions(options) {
    options.mainFields = ['module', 'main'];
  },
  onSuccess: async () =>
    void execFileSync(process.execPath, ['scripts/build-embed.js'], { stdio: 'inherit' }),
  plugins: [
    {
      name: 'use-client',
      renderChunk: (code, { path }) =>
        /react[\\/]index\.js$/.test(path) && !/^['"]use client/.test(code)
          ? { code: `'use client';\n${code}` }
          : undefined,
    },
  ],
});
