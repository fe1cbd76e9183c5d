import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { TestProject } from 'vitest/node';
import { run } from './run.js';

declare module 'vitest' {
  interface ProvidedContext {
    /** A project outside the checkout, with only Heddle installed. Each app starts as a copy of it. */
    seed: string;
    /** What `npm install` takes to install Heddle: the tarball's path, or the git URL. */
    source: string;
  }
}

/** Packing builds, so it happens in a copy, which leaves the checkout's dist/ alone. */
async function pack(root: string, folder: string) {
  const copy = join(folder, 'source');
  const files = await run(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0'))
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(copy, file));
  symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'));
  const output = await run(copy, 'npm', 'pack', '--silent', '--pack-destination', folder);
  return join(folder, /^heddle-.*\.tgz$/m.exec(output)![0]);
}

/** Installs the work tree's tarball (or the one in HEDDLE_TARBALL), or the last commit by its git URL. */
export default async function setup(project: TestProject) {
  const { root } = project.config;
  const folder = mkdtempSync(join(tmpdir(), `heddle-${project.name}-`));
  const remove = () => rmSync(folder, { recursive: true, force: true });
  const seed = join(folder, 'seed');
  try {
    const source =
      project.name === 'git'
        ? `git+${pathToFileURL(root)}`
        : (process.env.HEDDLE_TARBALL ?? (await pack(root, folder)));
    mkdirSync(seed);
    writeFileSync(join(seed, 'package.json'), '{ "private": true, "type": "module" }');
    await run(seed, 'npm', 'install', source);
    project.provide('source', source);
  } catch (error) {
    remove();
    throw error;
  }
  project.provide('seed', seed);
  return remove;
}
