// esbuild splits only modules, and /embed.js is a classic script. So the chunks that load at once are joined into one
// script, and each lazy chunk becomes a function that is handed those. Each module then exists once on the page.
import { basename, dirname } from 'node:path';
import { minifySync } from 'vite';
import { LOADER, outputFile, partFile, type PartFile } from './part-file.js';
import type { Plugin } from './plugins.js';

const ENTRY = 'embed.js';
const LAZY_IMPORT = /\bimport\(["`]\.\/([\w.-]+)["`]\)/g;

type Build = Parameters<Plugin['setup']>[0];
type Chunks = ReadonlyMap<string, string>;

/**
 * Turns a minified module into the body of a part. esbuild's own CommonJS would put its helpers in every part, to keep
 * bindings live, and no shared one ever changes.
 */
function toPartBody(text: string, shared: readonly string[]): string {
  return text
    .replace(
      /\bimport(?:\{([^}]*)\}from)?"(chunk-\w+\.js)";/g,
      (_, names: string | undefined, chunk: string) =>
        names ? `const{${names.replaceAll(' as ', ':')}}=require(${shared.indexOf(chunk)});` : '',
    )
    .replace(
      /\bexport\{([^}]*)\};(?=\s*(\/\*|$))/,
      (_, names: string) => `module.exports={${names.replace(/([\w$]+) as ([\w$]+)/g, '$2:$1')}};`,
    );
}

/** Bundles a script that imports chunks. A part leaves the `shared` ones to its `require`. */
async function bundle(
  build: Build,
  chunks: Chunks,
  contents: string,
  shared?: readonly string[],
): Promise<string> {
  const fromMemory: Plugin = {
    name: 'chunks',
    setup(inner) {
      inner.onResolve({ filter: /^\.\/[\w.-]+\.js$/ }, ({ path, kind }) => {
        if (kind === 'dynamic-import') return { path, external: true };
        const name = basename(path);
        return shared?.includes(name) ? { path: name, external: true } : { path: name, namespace: 'chunk' };
      });
      inner.onLoad({ filter: /./, namespace: 'chunk' }, ({ path }) => ({
        contents: chunks.get(path),
        resolveDir: '.',
      }));
    },
  };
  const { outputFiles } = await build.esbuild.build({
    stdin: { contents, resolveDir: '.' },
    format: shared ? 'esm' : 'iife',
    target: 'es2022',
    bundle: true,
    minify: true,
    write: false,
    plugins: [fromMemory],
  });
  const { text } = outputFiles[0]!;
  // Oxc's names compress better than esbuild's.
  const options = { compress: { target: 'es2022' }, mangle: { toplevel: true } } as const;
  return minifySync('embed.js', shared ? toPartBody(text, shared) : text, options).code;
}

/** Gives the function that builds a part, once. A part that loads others is built after them, as it names them. */
function partBuilder(build: Build, chunks: Chunks, shared: readonly string[]) {
  const built = new Map<string, Promise<PartFile>>();

  async function buildPart(name: string): Promise<PartFile> {
    let body = await bundle(build, chunks, `export * from './${name}';`, shared);
    for (const [call, inner] of body.matchAll(LAZY_IMPORT))
      body = body.replace(call, `loadPart("${(await partOf(inner!)).path}")`);
    return partFile(name.replace(/-\w+\.js$/, ''), body);
  }

  function partOf(name: string): Promise<PartFile> {
    if (!built.has(name)) built.set(name, buildPart(name));
    return built.get(name)!;
  }

  return partOf;
}

/** The names that minified code imports from a chunk. */
function namesTaken(text: string, chunk: string): string[] {
  const imports = [...text.matchAll(/\bimport\{([^}]*)\}from"\.\/([\w.-]+)"/g)].filter(
    ([, , from]) => from === chunk,
  );
  return [...new Set(imports.flatMap(([, names]) => names!.split(',').map((name) => name.split(' ')[0]!)))];
}

function buildScript(
  build: Build,
  chunks: Chunks,
  shared: readonly string[],
  pathOf: (part: string) => string,
) {
  const withLoader = (text: string): string =>
    `import { loadPart } from '${LOADER}';${text.replace(LAZY_IMPORT, (_, part) => `loadPart("${pathOf(part)}")`)}`;
  const lazyText = [...chunks]
    .flatMap(([name, text]) => (name === ENTRY || shared.includes(name) ? [] : text))
    .join();
  const offers = shared.map((name, index) => {
    const pairs = namesTaken(lazyText, name).map((each) => [each, `chunk${index}_${each}`]);
    return {
      statement: `import { ${pairs.map((pair) => pair.join(' as ')).join()} } from './${name}';`,
      member: `{ ${pairs.map((pair) => pair.join(':')).join()} }`,
    };
  });
  const contents = [
    `import { shareWithParts } from '${LOADER}';`,
    ...offers.map(({ statement }) => statement),
    `import './${ENTRY}';`,
    `shareWithParts([${offers.map(({ member }) => member).join()}]);`,
  ].join('\n');
  return bundle(build, new Map([...chunks].map(([name, text]) => [name, withLoader(text)])), contents);
}

export const splitEmbed: Plugin = {
  name: 'split-embed',
  setup(build) {
    build.initialOptions.metafile = true;
    build.onEnd(async ({ outputFiles, metafile }) => {
      if (!outputFiles?.length || !metafile) return;
      const chunks = new Map(outputFiles.map(({ path, text }) => [basename(path), text]));
      const outputs = new Map(
        Object.entries(metafile.outputs).map(([path, output]) => [basename(path), output]),
      );
      const atOnce = new Set([ENTRY]);
      for (const name of atOnce) {
        for (const { path, kind } of outputs.get(name)!.imports)
          if (kind !== 'dynamic-import') atOnce.add(basename(path));
      }
      const shared = [...atOnce].slice(1);
      const lazy = new Set(
        [...outputs.values()]
          .flatMap(({ imports }) => imports)
          .flatMap(({ path, kind }) => (kind === 'dynamic-import' ? basename(path) : [])),
      );
      const partOf = partBuilder(build, chunks, shared);
      const parts = new Map(
        await Promise.all([...lazy].map(async (name) => [name, await partOf(name)] as const)),
      );
      const script = await buildScript(build, chunks, shared, (name) => parts.get(name)!.path);

      const folder = dirname(outputFiles[0]!.path);
      const files = [...parts.values(), { path: ENTRY, text: script }].map((file) =>
        outputFile(folder, file),
      );
      outputFiles.splice(0, Infinity, ...files);
    });
  },
};
