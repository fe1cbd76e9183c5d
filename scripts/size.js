// Measures what each use of the built package adds to an app, and fails if one is over its budget. The method is
// esbuild, minified, gzip level 9, without the framework and the app's zod. Run `npm run build` first.
import { Buffer } from 'node:buffer';
import console from 'node:console';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import process from 'node:process';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { build as buildWithVite } from 'vite';

const HOOKS = 'HeddleProvider, useUiChat, useTool, exposeComponent';
/** The parts that a chat has fetched by its first reply from a runtime. */
const REPLY_PARTS = ['core/log/fold.js'];

/**
 * The names that an app imports, from where, the most kB that they may load at first, and any parts to count in. The
 * budgets sit just above today's sizes, to stop growth. They are not the targets: docs/performance.md has those.
 */
const USES = [
  ['createJsonStream, applyPatch', 'heddle', 4.1],
  ['createClient', 'heddle', 44.4],
  [HOOKS, 'heddle/react', 51],
  [HOOKS, 'heddle/react', 55.1, REPLY_PARTS],
  ['provideHeddle, uiChatResource, createTool, exposeComponent', 'heddle/angular', 51],
  ['*', 'heddle', 46.7],
  ['*', 'heddle/vanilla', 124.5],
  ['*', 'heddle/react', 144.5],
  ['*', 'heddle/angular', 153.5],
];
const VITE_BUDGET = 43.5;
const FIRST_REPLY = ['embed.js', 'embed/rows-', 'embed/markdown-', 'embed/fold-'];
/** The files that a page fetches, by the start of their names in dist/, and the most kB that they may weigh. */
const SCRIPTS = [
  ['/embed.js', ['embed.js'], 52],
  ['/embed.js, up to a Markdown reply', FIRST_REPLY, 88],
  [
    '/embed.js, up to a Markdown reply from an agent-url',
    [...FIRST_REPLY, 'embed/intake-', 'embed/sse-', 'embed/reconcile-', 'embed/arguments-'],
    105,
  ],
  ['heddle.global.js', ['heddle.global.js'], 156],
];
/** What the hooks are made of. A module belongs to the first subject that its path fits. */
const SUBJECTS = [
  ['RxJS, with tslib', /node_modules\/(rxjs|tslib)/],
  ['The React binding', /dist\/react|core\/binding|chat\/scope/],
  ['Drafts and unsent messages', /chat\/drafts/],
  ['The state machine and its effects', /chat\/(machine|effects|visit|actions|input)/],
  ['Snapshots, and the rest of a chat', /core\/chat|core\/store/],
  ['Component trees', /core\/ui/],
  ['Schemas and tools', /core\/(schema|tools)/],
  ['Streaming JSON, JSON Patch and diffs', /core\/json/],
  ['HTTP and both links', /core\/transport/],
  ['The tree of runs', /core\/(log|protocol)/],
  ['The client, errors and parts', /./],
];

const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);
const kilobytes = (contents) => gzipSync(contents, { level: 9 }).length / 1000;
const weigh = (chunks) => sum(chunks.map(({ contents }) => kilobytes(contents)));

/** Gives the chunks that load at once or with `parts`, and those that these may load later. */
async function bundle(names, entry, parts = []) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: `export ${names === '*' ? '*' : `{ ${names} }`} from '${entry}'`, resolveDir: '.' },
    // Without the repository's path aliases, the package resolves to its build.
    tsconfigRaw: {},
    external: ['react', 'react-dom', '@angular/*', 'zod'],
    logLevel: 'error',
    ...{ bundle: true, minify: true, splitting: true, format: 'esm', target: 'es2022' },
    ...{ outdir: 'out', write: false, metafile: true },
  });
  const chunks = outputFiles.map(({ path, contents }) => ({
    name: basename(path),
    contents,
    ...metafile.outputs[`out/${basename(path)}`],
  }));
  const reachedFrom = (starts, kinds) => {
    const reached = new Set(starts);
    for (const { imports } of reached)
      for (const { path, kind, external } of imports)
        if (!external && kinds.includes(kind))
          reached.add(chunks.find(({ name }) => name === basename(path)));
    return [...reached];
  };
  const entries = ['<stdin>', ...parts.map((path) => `dist/${path}`)];
  const starts = entries.map((path) => chunks.find(({ entryPoint }) => entryPoint === path));
  const first = reachedFrom(starts, ['import-statement']);
  // esbuild also writes a chunk for each `import()` in code that it has dropped. No page can ask for those.
  const lazy = reachedFrom(first, ['import-statement', 'dynamic-import']).slice(first.length);
  return { first, lazy };
}

/** The hooks' chunks from Vite, which keeps all that loads at once in one file. */
async function bundleWithVite() {
  const entry = {
    name: 'entry',
    resolveId: (id) => (id === 'hooks' ? id : undefined),
    load: (id) =>
      id === 'hooks'
        ? `export { ${HOOKS} } from ${JSON.stringify(resolve('dist/react/index.js'))}`
        : undefined,
  };
  const rolldownOptions = {
    input: 'hooks',
    preserveEntrySignatures: 'allow-extension',
    external: [/^react/, 'zod'],
  };
  const { output } = await buildWithVite({
    ...{ configFile: false, logLevel: 'error', plugins: [entry] },
    build: { write: false, target: 'es2022', rolldownOptions },
  });
  const chunks = output.map(({ fileName, isEntry, imports, code }) => ({
    fileName,
    isEntry,
    imports,
    contents: code,
  }));
  const first = new Set(chunks.filter(({ isEntry }) => isEntry));
  for (const { imports } of first)
    for (const chunk of chunks) if (imports.includes(chunk.fileName)) first.add(chunk);
  return { first: [...first], lazy: chunks.filter((chunk) => !first.has(chunk)) };
}

/** Shares out the size that chunks would have as one file, by minified bytes. What is left is the cost of the split. */
function bySubject(chunks) {
  const asOneFile = kilobytes(Buffer.concat(chunks.map(({ contents }) => contents)));
  const bytes = new Map(SUBJECTS.map(([subject]) => [subject, 0]));
  for (const [path, { bytesInOutput }] of chunks.flatMap(({ inputs }) => Object.entries(inputs))) {
    const [subject] = SUBJECTS.find(([, pattern]) => pattern.test(path));
    bytes.set(subject, bytes.get(subject) + bytesInOutput);
  }
  const total = sum([...bytes.values()]);
  return [
    ...[...bytes].map(([subject, own]) => [subject, (asOneFile * own) / total]).sort((a, b) => b[1] - a[1]),
    [`Being in ${chunks.length} files`, weigh(chunks) - asOneFile],
  ];
}

const rows = [];
for (const [names, entry, budget, parts] of USES) {
  const { first, lazy } = await bundle(names, entry, parts);
  const use = parts ? 'The same, up to a reply' : `${entry}: ${names}`;
  rows.push({ use, first: weigh(first), lazy: weigh(lazy), budget });
}
const vite = await bundleWithVite();
rows.push({
  use: 'The React hooks, by Vite',
  first: weigh(vite.first),
  lazy: weigh(vite.lazy),
  budget: VITE_BUDGET,
});
const built = readdirSync('dist', { recursive: true }).map((path) => path.replaceAll('\\', '/'));
const weighFiles = (paths) => sum(paths.map((path) => kilobytes(readFileSync(`dist/${path}`))));
for (const [use, starts, budget] of SCRIPTS) {
  const paths = starts.map((start) => built.find((path) => path.startsWith(start)));
  const parts = built.filter((path) => path.startsWith('embed/') && !paths.includes(path));
  rows.push({
    use,
    first: weighFiles(paths),
    lazy: starts.includes('embed.js') ? weighFiles(parts) : 0,
    budget,
  });
}

const { first: hooks } = await bundle(HOOKS, 'heddle/react');
console.table(
  bySubject(hooks).map(([subject, size]) => ({ 'in the React hooks': subject, kB: +size.toFixed(1) })),
);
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
