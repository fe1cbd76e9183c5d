// Measures what each use of the built package adds to an app, and fails if one is over its budget. The method is
// esbuild, minified, gzip level 9, without the framework and the app's zod. Run `npm run build` first.
import console from 'node:console';
import { readdirSync, readFileSync } from 'node:fs';
import process from 'node:process';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

/**
 * The names that an app imports, from where, and the most kB that they may load at first. The budgets sit just
 * above today's sizes, to stop growth. They are not the targets: docs/performance.md has those.
 */
const USES = [
  ['createJsonStream, applyPatch', 'heddle', 3.9],
  ['createClient', 'heddle', 47.5],
  ['HeddleProvider, useUiChat, useTool, exposeComponent', 'heddle/react', 54],
  ['provideHeddle, uiChatResource, createTool, exposeComponent', 'heddle/angular', 54],
  ['*', 'heddle', 49.7],
  ['*', 'heddle/vanilla', 126],
  ['*', 'heddle/react', 141.5],
  ['*', 'heddle/angular', 150],
];
const FIRST_REPLY = ['embed.js', 'embed/rows-', 'embed/markdown-'];
/** The files that a page fetches, by the start of their names in dist/, and the most kB that they may weigh. */
const SCRIPTS = [
  ['/embed.js', ['embed.js'], 60],
  ['/embed.js, up to a Markdown reply', FIRST_REPLY, 90],
  [
    '/embed.js, up to a Markdown reply from an agent-url',
    [...FIRST_REPLY, 'embed/intake-', 'embed/sse-'],
    103.5,
  ],
  ['heddle.global.js', ['heddle.global.js'], 152],
];

const kilobytes = (contents) => gzipSync(contents, { level: 9 }).length / 1000;

async function measure(names, entry) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: `export ${names === '*' ? '*' : `{ ${names} }`} from '${entry}'`, resolveDir: '.' },
    // Without the repository's path aliases, the package resolves to its build.
    tsconfigRaw: {},
    external: ['react', 'react-dom', '@angular/*', 'zod'],
    logLevel: 'error',
    ...{ bundle: true, minify: true, splitting: true, format: 'esm', target: 'es2022' },
    ...{ outdir: 'out', write: false, metafile: true },
  });
  const first = new Set(['out/stdin.js']);
  for (const path of first) {
    for (const each of metafile.outputs[path].imports)
      if (each.kind === 'import-statement' && !each.external) first.add(each.path);
  }
  const sizes = outputFiles.map(({ path, contents }) => [
    first.has(`out/${path.split(/[\\/]/).at(-1)}`),
    kilobytes(contents),
  ]);
  const sum = (wanted) =>
    sizes.reduce((total, [isFirst, size]) => total + (isFirst === wanted ? size : 0), 0);
  return { first: sum(true), lazy: sum(false) };
}

const rows = [];
for (const [names, entry, budget] of USES)
  rows.push({ use: `${entry}: ${names}`, ...(await measure(names, entry)), budget });
const built = readdirSync('dist', { recursive: true }).map((path) => path.replaceAll('\\', '/'));
const weigh = (paths) => paths.reduce((sum, path) => sum + kilobytes(readFileSync(`dist/${path}`)), 0);
for (const [use, starts, budget] of SCRIPTS) {
  const paths = starts.map((start) => built.find((path) => path.startsWith(start)));
  const parts = built.filter((path) => path.startsWith('embed/') && !paths.includes(path));
  rows.push({ use, first: weigh(paths), lazy: starts.includes('embed.js') ? weigh(parts) : 0, budget });
}

console.table(
  rows.map(({ use, first, lazy, budget }) => ({
    use,
    kB: +first.toFixed(1),
    'lazy kB': +lazy.toFixed(1),
    budget,
  })),
);
for (const { use } of rows.filter(({ first, budget }) => first > budget)) {
  console.error(`Over budget: ${use}`);
  process.exitCode = 1;
}
