// Builds React and Angular pages for the view's tests.
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { afterAll } from 'vitest';
import tsconfig from '../../tsconfig.json' with { type: 'json' };
import type { Fixture } from './harness.js';

export const PAGES = 'test/view/pages';

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true })));

/** It is inside the repository, where imports resolve, and outside `node_modules`, which the compiler would skip. */
function scratch() {
  mkdirSync('.cache', { recursive: true });
  return folders[folders.push(resolve(mkdtempSync('.cache/view-'))) - 1]!;
}

export async function bundledApp(entry: string, alias?: Record<string, string>): Promise<Fixture> {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    write: false,
    target: 'es2022',
    tsconfig: alias ? undefined : 'tsconfig.json',
    alias,
    loader: { '.css': 'text' },
    ignoreAnnotations: true,
    logLevel: 'error',
  });
  // Angular's own packages are linked in the browser here, which takes eval.
  return {
    body: '<app-root></app-root>',
    js: outputFiles[0]!.text,
    csp: "default-src 'self' 'unsafe-eval' data:",
  };
}

/** Compiles entries ahead of time, with strict templates, and gives the function that bundles one. */
export async function angularApp(entries: string[]) {
  const out = scratch();
  const files = [...entries, 'vanilla/css.d.ts'].map((path) => resolve(path));
  writeFileSync(join(out, 'ngc.json'), JSON.stringify({ extends: resolve(PAGES, 'tsconfig.json'), files }));
  writeFileSync(join(out, 'tsconfig.json'), '{}');
  await promisify(execFile)('npx', ['ngc', '-p', join(out, 'ngc.json'), '--outDir', out]);
  cpSync('vanilla', join(out, 'vanilla'), { recursive: true, filter: (path) => !path.endsWith('.ts') });
  const compiled = (path: string) => join(out, relative('.', path).replace(/ts$/, 'js'));
  const alias = Object.entries(tsconfig.compilerOptions.paths).map(([name, [path]]) => [
    name,
    compiled(path!),
  ]);
  return (entry: string) => bundledApp(compiled(entry), Object.fromEntries(alias));
}

/** The two chats of docs/parts.md, as they stand there, each on a thread that a reload opens again. */
export async function manualChats(): Promise<Record<string, Fixture>> {
  const manual = readFileSync('docs/parts.md', 'utf8');
  const sample = (language: string) => new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``).exec(manual)![1]!;
  const folder = scratch();
  const write = (name: string, text: string) => (writeFileSync(join(folder, name), text), join(folder, name));
  const react = write(
    'react.tsx',
    `${sample('tsx')}
    import { StrictMode } from 'react';
    import { createRoot } from 'react-dom/client';
    createRoot(document.querySelector('app-root')!).render(
      <StrictMode><H.HeddleProvider url="/api/heddle">
        <H.ChatConfigurationProvider threadId="one"><MyChat /></H.ChatConfigurationProvider>
      </H.HeddleProvider></StrictMode>,
    );`,
  );
  const angular = write(
    'angular.ts',
    `import '@angular/compiler';
    ${sample('ts').replace('my-chat', 'app-root')}
    import { bootstrapApplication } from '@angular/platform-browser';
    import { provideChatConfiguration, provideHeddle } from 'heddle/angular';
    void bootstrapApplication(MyChat, {
      providers: [provideHeddle({ url: '/api/heddle' }), provideChatConfiguration({ threadId: 'one' })],
    });`,
  );
  const css = sample('css');
  return {
    React: { ...(await bundledApp(react)), css },
    Angular: { ...(await (await angularApp([angular]))(angular)), css },
  };
}
