import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { expect, test } from 'vitest';

async function inputsOf(names: string, entry: string) {
  const { metafile } = await build({
    stdin: { contents: `export { ${names} } from './${entry}/index.ts'`, resolveDir: '.' },
    loader: { '.css': 'text' },
    external: ['react', 'react-dom', '@angular/*'],
    ...{ bundle: true, minify: true, format: 'esm', write: false, metafile: true },
  });
  const inputs = Object.entries(Object.values(metafile.outputs)[0]!.inputs);
  return inputs.flatMap(([path, { bytesInOutput }]) =>
    bytesInOutput && path.startsWith('vanilla') ? path : [],
  );
}

test('hooks alone pull in none of the view', async () => {
  expect(
    await inputsOf('HeddleProvider, useChat, useUiChat, useTool, useThreads, exposeComponent', 'react'),
  ).toEqual([]);
  const withView = await inputsOf('Chat', 'react');
  expect(withView).toContain('vanilla/view/chat/view.ts');
  expect(withView.filter((path) => path.includes('embed'))).toEqual([]);
});

test.each([
  ['react', /^(Conversation|Message|Composer|Approval|Suggestion|Thread)(?!List)/],
  ['angular', /^HEDDLE_PARTS/],
])('the unstyled parts of %s pull in none of the ready-made view', async (entry, pattern) => {
  const source = readFileSync(`${entry}/exports/parts.ts`, 'utf8').replace(/export type.*|type \w+/g, '');
  const names = source.match(/\w+/g)!.filter((name) => pattern.test(name));
  const inputs = await inputsOf(names.join(), entry);
  expect(inputs).toContain('vanilla/parts/composer.ts');
  expect(inputs.filter((path) => path.startsWith('vanilla/view'))).toEqual([]);
});

test('the views import and render on a server', async () => {
  const { defineElements } = await import('heddle/vanilla');
  const { Chat, HeddleProvider, Markdown, ThreadList } = await import('heddle/react');
  defineElements();
  const views = [Chat, ThreadList, Markdown].map((view, key) =>
    createElement(view as typeof Chat, { key, className: 'a' }),
  );
  expect(renderToString(createElement(HeddleProvider, { url: '/api/heddle' }, views))).toBe(
    '<div class="a"></div>'.repeat(3),
  );
});

/** The sources in the chunks that an app loads at first, when a lazy page of it uses other names of the same entry. */
async function firstLoad(entry: string, names: string, lazyNames: string) {
  const { metafile } = await build({
    stdin: {
      contents: `export { ${names} } from '${entry}'; export const page = () => import('lazy-page');`,
      resolveDir: '.',
    },
    plugins: [
      {
        name: 'lazy-page',
        setup(bundler) {
          bundler.onResolve({ filter: /^lazy-page$/ }, ({ path }) => ({ path, namespace: 'app' }));
          bundler.onLoad({ filter: /./, namespace: 'app' }, () => ({
            contents: `export { ${lazyNames} } from '${entry}';`,
            resolveDir: '.',
          }));
        },
      },
    ],
    loader: { '.css': 'text' },
    external: ['react', 'react-dom', '@angular/*'],
    ...{ bundle: true, splitting: true, format: 'esm', outdir: 'out', write: false, metafile: true },
  });
  const first = new Set(['out/stdin.js']);
  for (const path of first)
    for (const each of metafile.outputs[path]!.imports)
      if (each.kind === 'import-statement' && !each.external) first.add(each.path);
  return [...first].flatMap((path) => Object.keys(metafile.outputs[path]!.inputs));
}

test.each([
  ['heddle/react', 'HeddleProvider, useChat, useTool', 'Chat, ThreadList, Markdown'],
  [
    'heddle/angular',
    'provideHeddle, chatResource, createTool',
    'HeddleChat, HeddleThreadList, HeddleMarkdown',
  ],
])('a lazy page defers the views of %s', async (entry, names, views) => {
  const sources = await firstLoad(entry, names, views);
  expect(sources).toContain('core/chat/visit.ts');
  expect(sources.filter((path) => /^vanilla|marked|normalizer/.test(path))).toEqual([]);
});

test.each([
  ['heddle/react', 'Chat', 'Markdown, GeneratedUi'],
  ['heddle/angular', 'HeddleChat', 'HeddleMarkdown, HeddleGeneratedUi'],
  ['heddle/vanilla', 'defineElements, register', 'createMarkdown, jsonSchema, mountGeneratedUi'],
])('the chat of %s comes without its heavy parts', async (entry, names, others) => {
  const sources = await firstLoad(entry, names, others);
  expect(sources).toContain('vanilla/view/chat/composer.ts');
  expect(
    sources.filter((path) =>
      /marked|cfworker|bootstrap|read-file|recording|normalizer|mcp-apps\/|web_core|core\/a2ui\//.test(path),
    ),
  ).toEqual([]);
});
