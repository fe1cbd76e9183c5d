import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

export const title = 'minified and gzipped, without React and the app’s zod; lazy chunks apart';
export const sizes = ['browser'];
export const rounds = 1;

/** A library that brings another version of zod pays for it. */
const appZodIsExternal = {
  name: 'app-zod',
  setup(bundler) {
    const versionAt = (folder) => createRequire(`${folder}/`)('zod/package.json').version;
    bundler.onResolve({ filter: /^zod($|\/)/ }, ({ resolveDir }) =>
      versionAt(resolveDir) === versionAt(import.meta.dirname) ? { external: true } : undefined,
    );
  },
};

const contender = (module, names) => async () => {
  const { outputFiles, metafile } = await build({
    stdin: { contents: `export { ${names} } from '${module}';`, resolveDir: import.meta.dirname },
    // Without the repository's path aliases, the package resolves to its build.
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    splitting: true,
    format: 'esm',
    target: 'es2022',
    outdir: 'out',
    write: false,
    metafile: true,
    define: { 'process.env.NODE_ENV': '"production"' },
    external: ['react', 'react-dom'],
    plugins: [appZodIsExternal],
  });
  const { outputs } = metafile;
  assert.deepEqual(outputs['out/stdin.js'].exports.toSorted(), names.toSorted());

  const eager = new Set(['out/stdin.js']);
  const lazy = new Set();
  const importsOf = (path) => outputs[path].imports.filter(({ external }) => !external);
  for (const file of eager)
    for (const { path, kind } of importsOf(file)) (kind === 'dynamic-import' ? lazy : eager).add(path);
  for (const file of lazy) for (const { path } of importsOf(file)) lazy.add(path);

  const gzipped = (file) =>
    gzipSync(outputFiles.find(({ path }) => basename(path) === basename(file)).contents, { level: 9 }).length;
  const kilobytes = (files) => [...files].reduce((sum, file) => sum + gzipped(file), 0) / 1000;
  return { 'kB at first': kilobytes(eager), 'kB lazy': kilobytes(lazy.difference(eager)) };
};

const HOOKS = ['useUiChat', 'useTool', 'exposeComponent'];

export const contenders = {
  Heddle: contender('heddle/react', ['HeddleProvider', ...HOOKS]),
  Hashbrown: contender('@hashbrownai/react', ['HashbrownProvider', ...HOOKS]),
  'AI SDK useChat': contender('@ai-sdk/react', ['useChat']),
  'CopilotKit core': contender('@copilotkit/core', ['CopilotKitCore']),
  'Floor (RxJS)': contender('rxjs', [
    'BehaviorSubject',
    'Observable',
    'Subject',
    'distinctUntilChanged',
    'map',
  ]),
};

export const targets = (of) => [{ name: 'Heddle in kB, at first', value: of('Heddle'), atMost: 30 }];
