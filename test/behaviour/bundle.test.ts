import { execFileSync } from 'node:child_process';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

async function bundle(contents: string, options = {}) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: process.cwd() },
    bundle: true,
    format: 'esm',
    write: false,
    loader: { '.css': 'text' },
    ...options,
  });
  return outputFiles![0]!.text;
}

test('the main hooks bring in neither the labels nor any view', async () => {
  const using = (names: string) =>
    bundle(`export { ${names} } from 'heddle/react';`, { external: ['react'] });
  const marks = /Type a message|attachShadow/g;
  expect((await using('HeddleProvider, useUiChat, useTool, exposeComponent')).match(marks)).toBeNull();
  expect((await using('useDefaultRenderTool')).match(marks)).toHaveLength(2);
});

test('both bindings load in bare Node, and React renders there', async () => {
  const input = await bundle(
    `import '@angular/compiler';
    import { createElement } from 'react';
    import { renderToString } from 'react-dom/server';
    import { HeddleProvider, useAgent } from 'heddle/react';
    import { provideHeddle } from 'heddle/angular';
    const Page = () => useAgent({ initialState: { room: 'hall' } }).state.room;
    console.log(typeof provideHeddle, renderToString(createElement(HeddleProvider, { url: '/api' }, createElement(Page))));`,
    { external: ['react', 'react-dom', '@angular/*'], target: 'es2022' },
  );
  expect(execFileSync(process.execPath, ['--input-type=module'], { input, encoding: 'utf8' })).toBe(
    'function hall\n',
  );
});
