// dist/heddle.global.js is one file, except for vanilla/libraries/: each of those is heavy, and few pages need it.
import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { LOADER, outputFile, partFile, type PartFile } from './part-file.js';
import { cssAsText, type Plugin } from './plugins.js';

const LIBRARY_IMPORT = /\bimport\('[./]+\/libraries\/([a-z-]+)\.js'\)/g;

export const fetchLibraries: Plugin = {
  name: 'fetch-libraries',
  setup(build) {
    const parts = new Map<string, PartFile>();

    async function buildLibrary(name: string): Promise<PartFile> {
      const { outputFiles } = await build.esbuild.build({
        entryPoints: [`vanilla/libraries/${name}.ts`],
        ...{ format: 'cjs', target: 'es2022', bundle: true, minify: true, write: false },
        plugins: [cssAsText],
      });
      const part = partFile(`global-${name}`, outputFiles[0]!.text);
      parts.set(name, part);
      return part;
    }

    build.onLoad({ filter: /[\\/]vanilla[\\/].*\.ts$/ }, async ({ path }) => {
      let source = await readFile(path, 'utf8');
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
