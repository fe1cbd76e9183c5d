import { readFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import type { Options } from 'tsup';

export type Plugin = NonNullable<Options['esbuildPlugins']>[number];

/** Makes `import css from './view.css?raw'` a minified string, so that users import no stylesheet. */
export const cssAsText: Plugin = {
  name: 'css-as-text',
  setup(build) {
    build.onResolve({ filter: /\.css\?raw$/ }, ({ path, resolveDir }) => ({
      path: relative('.', join(resolveDir, path)),
      namespace: 'text',
    }));
    build.onLoad({ filter: /./, namespace: 'text' }, async ({ path }) => {
      const css = await readFile(path.replace(/\?raw$/, ''), 'utf8');
      const { code } = await build.esbuild.transform(css, { loader: 'css', minify: true });
      return { contents: code.trim(), loader: 'text' };
    });
  },
};

/** Leaves every import as it is written, except those of one package. */
export const keepModules = (bundled: string): Plugin => ({
  name: 'keep-modules',
  setup: (build) =>
    build.onResolve({ filter: /./ }, ({ path, kind, importer }) =>
      kind === 'entry-point' || path === bundled || importer.includes(join('node_modules', bundled))
        ? undefined
        : { path, external: true },
    ),
});

const escape = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** A script that is served with no charset is read in the page's. esbuild escapes strings, but not patterns. */
export const asciiOnly: Plugin = {
  name: 'ascii-only',
  setup: (build) =>
    build.onEnd(({ outputFiles = [] }) => {
      for (const file of outputFiles)
        file.contents = Buffer.from(file.text.replace(/[\x80-\uffff]/g, escape));
    }),
};
