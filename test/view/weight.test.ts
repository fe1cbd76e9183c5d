import { build } from 'esbuild';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { expect, test } from 'vitest';

async function inputsOf(names: string, entry: string) {
  const { metafile } = await build({
    stdin: { contents: `export { ${names} } from './${entry}/index.ts'`, resolveDir: '.' },
    loader: { '.css': 'text' },
    external: ['react', 'react-dom'],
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
