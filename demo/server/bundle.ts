// Bundles the pages of one toolchain: `bundle.ts <plain|angular> <folder>`.
import { join } from 'node:path';
import { build, type PluginOption } from 'vite';
import { demos } from '../demos.js';
import { toolchainOf } from './demo.js';

const [toolchain, outDir] = process.argv.slice(2);
const root = join(import.meta.dirname, '..');
const input: Record<string, string> = {};
const plugins: PluginOption[] = [];

for (const { id, pages } of demos) {
  for (const page of pages) {
    if (toolchainOf(page) === toolchain) input[`${id}-${page.id}`] = join(root, id, page.entry);
  }
}

if (toolchain === 'angular') {
  const { default: angular } = await import('@analogjs/vite-plugin-angular');
  plugins.push(
    angular({ jit: false, disableTypeChecking: false, tsconfig: join(root, 'tsconfig.angular.json') }),
  );
} else {
  input.index = join(root, 'shared/index.css');
  for (const { id } of demos) input[id] = join(root, id, 'style.css');
}

// The pages import the package by name, and get its sources, so a fresh clone needs no build of the library.
const alias = [
  { find: /^heddle$/, replacement: join(root, '../core/index.ts') },
  { find: /^heddle\/(\w+)$/, replacement: join(root, '../$1/index.ts') },
  { find: /^#(view|parts)$/, replacement: join(root, '../vanilla/entries/$1.ts') },
  { find: /^#([\w-]+)$/, replacement: join(root, '../core/entries/$1.ts') },
];

await build({
  root,
  base: './',
  configFile: false,
  logLevel: 'error',
  plugins,
  resolve: { alias },
  build: {
    outDir,
    target: 'es2022',
    // Left to itself, Vite rewrites `light-dark()` into variables that shadow roots do not set.
    cssTarget: ['chrome123', 'firefox120', 'safari17.5'],
    reportCompressedSize: false,
    rolldownOptions: {
      input,
      output: { entryFileNames: '[name].js', chunkFileNames: '[hash].js', assetFileNames: '[name][extname]' },
    },
  },
});
// The Angular compiler's workers would keep the process alive.
process.exit();
