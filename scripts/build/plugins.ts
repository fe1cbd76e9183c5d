import { readFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import type { Options } from 'tsup';

export type Plugin = NonNullable<Options['esbuildPlugins']>[number];

/** Makes `import css from './view.css?raw'` a minified string, so that users import no stylesheet. */
export const cssAsText: Plugin = {
  name: 'css-as-text',
  setup(build) {
    build.onResolve({ filter: /\.css\?raw$/ }, ({ path, resolveDir }) => ({
      path: relative('.', join(path.startsWith('.') ? resolveDir : 'node_modules', path)),
      namespace: 'text',
    }));
    build.onLoad({ filter: /./, namespace: 'text' }, async ({ path }) => {
      const css = await readFile(path.replace(/\?raw$/, ''), 'utf8');
      const { code } = await build.esbuild.transform(css, { loader: 'css', minify: true });
      return { contents: code.trim(), loader: 'text' };
    });
  },
};

/** Leaves every import as it is written, except those of some packages. */
export const keepModules = (...bundled: string[]): Plugin => ({
  name: 'keep-modules',
  setup: (build) =>
    build.onResolve({ filter: /./ }, ({ path, kind, importer }) =>
      kind === 'entry-point' ||
      bundled.some((name) => path === name || importer.includes(join('node_modules', name)))
        ? undefined
        : { path, external: true },
    ),
});

const escape = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;

/**
 * A classic script that is served with no charset is read in the page's. esbuild escapes strings, but not patterns.
 * Parts are modules, which are always read as UTF-8.
 */
export const asciiOnly: Plugin = {
  name: 'ascii-only',
  setup: (build) =>
    build.onEnd(({ outputFiles = [] }) => {
      for (const file of outputFiles.filter(({ text }) => !text.startsWith('export default')))
        file.contents = Buffer.from(file.text.replace(/[\x80-\uffff]/g, escape));
    }),
};

/**
 * Leaves out the half of `marked` that writes HTML. Its module ends by making an instance, which keeps a bundler from
 * dropping that half.
 */
export const lexerOnly: Plugin = {
  name: 'lexer-only',
  setup: (build) =>
    build.onLoad({ filter: /[\\/]marked\.esm\.js$/ }, async ({ path }) => {
      const source = await readFile(path, 'utf8');
      const end = source.search(/var \w+=new \w+;function \w+\(\w+,\w+\)\{return \w+\.parse\(/);
      const names = source.match(/\b\w+ as (Lexer|Tokenizer)\b/g);
      if (end < 0 || names?.length !== 2)
        throw new Error('`marked` has changed its layout. Update `lexerOnly`.');
      return { contents: `${source.slice(0, end)} export { ${names.join()} };` };
    }),
};

/** Turns `import * as code from './code.js'` and `Part.of(code, name)` into a part that fetches that module. */
export const lazyParts: Plugin = {
  name: 'lazy-parts',
  setup: (build) =>
    build.onLoad({ filter: /[\\/-]part\.ts$/ }, async ({ path }) => {
      const source = await readFile(path, 'utf8');
      const contents = source.replace(/\bPart\.of\((.*)\)/g, (call, args: string) => {
        const [, code, name] = /^(\w+), ('.+')$/.exec(args) ?? [];
        const [, module] = RegExp(`import \\* as ${code} from ('.+');`).exec(source) ?? [];
        if (!module) throw new Error(`${call} needs a module from \`import * as\`, and a name.`);
        return `new Part(${name}, () => import(${module}))`;
      });
      return { contents: contents.replace(/^import \* as .*$/gm, ''), loader: 'ts' };
    }),
};

/** The package is built for Node too, but only a browser runs `chardet`. */
export const chardetForBrowsers: Plugin = {
  name: 'chardet-for-browsers',
  setup: (build) =>
    build.onResolve({ filter: /^\.\/fs\/node$/ }, ({ resolveDir }) => ({
      path: join(resolveDir, 'fs/browser.js'),
    })),
};

/** Takes the two modules of RxJS that are asynchronous from their sources. As built, they bring helpers for old browsers. */
export const nativeAsync: Plugin = {
  name: 'native-async',
  setup: (build) =>
    build.onLoad({ filter: /[\\/]rxjs[\\/].*(innerFrom|isReadableStreamLike)\.js$/ }, async ({ path }) => ({
      contents: await readFile(path.replace(/dist[\\/]esm/, 'src').replace(/js$/, 'ts'), 'utf8'),
      loader: 'ts',
    })),
};
