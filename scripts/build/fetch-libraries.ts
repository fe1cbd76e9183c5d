// dist/heddle.global.js is one file, except for vanilla/libraries/, A2UI and MCP Apps: few pages need those.
import { readFile } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { LOADER, outputFile, partFile, type PartFile } from './part-file.js';
import { cssAsText, type Plugin } from './plugins.js';

const LIBRARY_IMPORT = /\bimport\('[./]+\/((?:libraries|a2ui|mcp-apps)\/[\w-]+)\.js'\)/g;

/** The modules that hold state, and what a fetched file takes from the script's own copy of each. */
const SHARED = Object.entries({
  'core/part.ts': 'Part, partsChanged$',
  'core/binding/cards.ts': 'cardsOf',
  'core/open-ui/session.ts': 'openUiOf',
  'vanilla/behaviour/keys.ts': 'closeOnEscape',
  'vanilla/markdown/lazy.ts': 'createLazyMarkdown, markdownPart',
}).map(([path, names]) => ({ path: resolve(path), names }));

const takeShared: Plugin = {
  name: 'take-shared',
  setup(build) {
    // Such a file loads no parts. Those that an entry only leads past would keep esbuild from dropping their code.
    build.onResolve({ filter: /./ }, ({ path, kind }) =>
      kind === 'dynamic-import' || /^\d+$/.test(path) ? { path, external: true } : undefined,
    );
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const index = SHARED.findIndex((each) => each.path === path);
      return index < 0
        ? undefined
        : { contents: `export const { ${SHARED[index]!.names} } = require('${index}');` };
    });
  },
};

const giveShared = (): string =>
  SHARED.map(({ path, names }) => `import { ${names} } from ${JSON.stringify(path)};`).join('') +
  `import { shareWithParts } from ${JSON.stringify(resolve(LOADER))};` +
  `shareWithParts([${SHARED.map(({ names }) => `{ ${names} }`).join()}]);`;

export const fetchLibraries: Plugin = {
  name: 'fetch-libraries',
  setup(build) {
    const parts = new Map<string, PartFile>();

    async function buildLibrary(name: string): Promise<PartFile> {
      const { outputFiles } = await build.esbuild.build({
        entryPoints: [`vanilla/${name}.ts`],
        ...{ format: 'cjs', target: 'es2022', bundle: true, minify: true, write: false },
        conditions: ['es2015'],
        plugins: [cssAsText, takeShared],
      });
      const part = partFile(`global-${basename(name)}`, outputFiles[0]!.text);
      parts.set(name, part);
      return part;
    }

    build.onLoad({ filter: /[\\/]vanilla[\\/].*\.ts$/ }, async ({ path }) => {
      let source = await readFile(path, 'utf8');
      if (path === resolve('vanilla/embed/global.ts'))
        return { contents: giveShared() + source, loader: 'ts' };
      const imports = [...source.matchAll(LIBRARY_IMPORT)];
      if (!imports.length) return undefined;
      for (const [call, name] of imports)
        source = source.replace(call, `loadPart('${(await buildLibrary(name!)).path}')`);
      return {
        contents: `import { loadPart } from ${JSON.stringify(resolve(LOADER))};${source}`,
        loader: 'ts',
      };
    });
    build.onEnd(({ outputFiles }) => {
      if (!outputFiles?.length) return;
      const folder = dirname(outputFiles[0]!.path);
      outputFiles.push(...[...parts.values()].map((part) => outputFile(folder, part)));
    });
  },
};
