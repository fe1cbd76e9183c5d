// Builds React and Angular pages for the view's tests.
import { execFile } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { afterAll } from 'vitest';
import tsconfig from '../../tsconfig.json' with { type: 'json' };
import { oncePerRun } from '../once-per-run.js';
import { makeFolder, removeFolder } from '../run-folder.js';
import type { Fixture } from './harness.js';

export const PAGES = 'test/view/pages';

const folders: string[] = [];
afterAll(() => folders.forEach(removeFolder));

const scratch = (): string => folders[folders.push(makeFolder()) - 1]!;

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

/** Compiles entries ahead of time, with strict templates. */
async function compile(entries: string[], out: string): Promise<void> {
  const files = [...entries, 'vanilla/css.d.ts'].map((path) => resolve(path));
  writeFileSync(join(out, 'ngc.json'), JSON.stringify({ extends: resolve(PAGES, 'tsconfig.json'), files }));
  writeFileSync(join(out, 'tsconfig.json'), '{}');
  await promisify(execFile)('npx', ['ngc', '-p', join(out, 'ngc.json'), '--outDir', out]);
  cpSync('vanilla', join(out, 'vanilla'), { recursive: true, filter: (path) => !path.endsWith('.ts') });
}

function bundleCompiled(entry: string, out: string): Promise<Fixture> {
  const compiled = (path: string) => join(out, relative('.', path).replace(/ts$/, 'js'));
  const alias = Object.entries(tsconfig.compilerOptions.paths).map(([name, [path]]) => [
    name,
    compiled(path!),
  ]);
  return bundledApp(compiled(entry), Object.fromEntries(alias));
}

const ANGULAR_PAGES = readdirSync(PAGES)
  .filter((name) => /^angular.*\.ts$/.test(name))
  .map((name) => `${PAGES}/${name}`);

/** Most of the compiler's time goes to the library, so all the pages and the manual's chat are compiled together. */
const compiledPages = (): Promise<string> =>
  oncePerRun('angular-pages', async (out) =>
    compile([...ANGULAR_PAGES, join(await manualSources(), 'angular.ts')], out),
  );

/** Compiles entries, and gives the function that bundles one. It is fastest for `pages/angular*.ts`. */
export async function angularApp(entries: string[]) {
  const arePages = entries.every((entry) => ANGULAR_PAGES.includes(entry));
  const out = arePages ? await compiledPages() : scratch();
  if (!arePages) await compile(entries, out);
  return (entry: string) => bundleCompiled(entry, out);
}

const sample = (language: string): string =>
  new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``).exec(readFileSync('docs/parts.md', 'utf8'))![1]!;

const manualSources = (): Promise<string> =>
  oncePerRun('manual-chats', async (folder) => {
    writeFileSync(
      join(folder, 'react.tsx'),
      `${sample('tsx')}
    import { StrictMode } from 'react';
    import { createRoot } from 'react-dom/client';
    createRoot(document.querySelector('app-root')!).render(
      <StrictMode><H.HeddleProvider url="/api/heddle">
        <H.ChatConfigurationProvider threadId="one"><MyChat /></H.ChatConfigurationProvider>
      </H.HeddleProvider></StrictMode>,
    );`,
    );
    writeFileSync(
      join(folder, 'angular.ts'),
      `import '@angular/compiler';
    ${sample('ts').replace('my-chat', 'app-root')}
    import { bootstrapApplication } from '@angular/platform-browser';
    import { provideChatConfiguration, provideHeddle } from 'heddle/angular';
    void bootstrapApplication(MyChat, {
      providers: [provideHeddle({ url: '/api/heddle' }), provideChatConfiguration({ threadId: 'one' })],
    });`,
    );
  });

/** The two chats of docs/parts.md, as they stand there, each on a thread that a reload opens again. */
export async function manualChats(): Promise<Record<string, Fixture>> {
  const folder = await manualSources();
  const css = sample('css');
  return {
    React: { ...(await bundledApp(join(folder, 'react.tsx'))), css },
    Angular: { ...(await bundleCompiled(join(folder, 'angular.ts'), await compiledPages())), css },
  };
}
