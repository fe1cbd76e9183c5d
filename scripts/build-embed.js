// Builds the script-tag embed: `node scripts/build-embed.js` writes dist/heddle.global.js.
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';
import { mkdir, readdir, readFile, rename, writeFile } from 'node:fs/promises';
import { build, transformSync } from 'esbuild';
import { minifySync } from 'vite';

const root = fileURLToPath(new URL('..', import.meta.url));

/** A minifier leaves strings alone. These modules export nothing else, and have no types, so they can be run. */
const minifyTexts = (filter, loader) => ({
  name: `minify-${loader}`,
  setup: (bundler) =>
    bundler.onLoad({ filter }, async ({ path }) => {
      const texts = await import(`data:text/javascript,${encodeURIComponent(await readFile(path, 'utf8'))}`);
      const lines = Object.entries(texts).map(([name, text]) => {
        const { code } = transformSync(text, { loader, minify: true });
        return `export const ${name} = ${JSON.stringify(code.trim())};`;
      });
      return { contents: lines.join('\n') };
    }),
});

/** One file has nothing to load later, and esbuild would wrap every module that a lazy import reaches. */
const loadEagerly = {
  name: 'load-eagerly',
  setup: (bundler) =>
    bundler.onLoad({ filter: /core.protocol.load-intake\.ts$/ }, () => ({
      contents: `import { Normalizer, openRun, RunJoiner } from './intake.js';
        export const loadIntake = async () => ({ Normalizer, openRun, RunJoiner });`,
    })),
};

/**
 * Gzip looks back only 32 kB, so modules that share words go side by side, which saves over 1 kB. Each still comes
 * after all that it imports.
 */
const ORDER = [
  ...['vanilla/styles/', 'vanilla/sandbox/bootstrap.ts', 'vanilla/markdown/'],
  ...[
    'core/json/',
    'core/schema/',
    'core/ui/',
    'core/transport/',
    'core/protocol/',
    'core/log/',
    'core/chat/',
  ],
  ...['core/open-ui/', 'core/completion/', 'core/tools/', 'core/threads/'],
  ...['vanilla/sandbox/', 'vanilla/threads/', 'vanilla/view/', 'vanilla/chat/'],
];

async function modulesIn(path) {
  const names = path.endsWith('/') ? await readdir(root + path) : [''];
  return names
    .filter((name) => name === '' || /^[\w-]+\.ts$/.test(name))
    .sort()
    .map((name) => path + name);
}

const groupModules = {
  name: 'group-modules',
  setup: (bundler) =>
    bundler.onLoad({ filter: /embed.global\.ts$/ }, async ({ path }) => {
      const modules = (await Promise.all(ORDER.map(modulesIn))).flat();
      const imports = modules.map((module) => `import '../../${module}';\n`).join('');
      return { contents: imports + (await readFile(path, 'utf8')), loader: 'ts' };
    }),
};

async function bundleEmbed() {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: ['vanilla/embed/global.ts'],
    bundle: true,
    minify: true,
    format: 'iife',
    // RxJS's default build is for ES5, and heavier.
    conditions: ['es2015'],
    target: 'es2022',
    write: false,
    // Those imports only set the order. They keep nothing that is unused.
    logOverride: { 'ignored-bare-import': 'silent' },
    plugins: [
      minifyTexts(/vanilla.styles.[\w-]+\.ts$/, 'css'),
      minifyTexts(/vanilla.sandbox.bootstrap\.ts$/, 'js'),
      loadEagerly,
      groupModules,
    ],
  });
  // Oxc picks names that compress better than esbuild's.
  const { code } = minifySync('embed.js', outputFiles[0].text, { compress: { target: 'es2022' } });
  // A script that is served with no charset is read in the page's.
  return code.replace(/[\x80-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** The file gets its name only once it is whole, since a server may be reading it. */
export async function buildEmbed() {
  const draft = `${root}dist/.embed-${process.pid}`;
  await mkdir(`${root}dist`, { recursive: true });
  await writeFile(draft, await bundleEmbed());
  await rename(draft, `${root}dist/heddle.global.js`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildEmbed();
