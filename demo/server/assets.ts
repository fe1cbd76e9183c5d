import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { HeddleError } from 'heddle';

/** The pages' scripts and styles, by URL path. */
export type Assets = ReadonlyMap<string, Uint8Array<ArrayBuffer>>;

const ROOT = join(import.meta.dirname, '../..');
const CACHE = join(ROOT, 'node_modules/.cache/heddle-demo');
const SOURCES = ['core', 'vanilla', 'react', 'angular', 'demo'];
const TOOLCHAINS = ['plain', 'angular'];

function fingerprint(): string {
  const files = SOURCES.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' }).map((file) => join(folder, file)),
  ).filter((file) => /\.(tsx?|css|html|json|svg)$/.test(file) && !/\.test[.-]/.test(file));
  const hash = createHash('sha256');
  for (const file of ['package-lock.json', 'tsconfig.json', ...files.sort()])
    hash.update(file).update(readFileSync(join(ROOT, file)));
  return hash.digest('hex').slice(0, 16);
}

/** In a process of its own, since Vite and Analog take their mode from the environment. */
async function bundle(toolchain: string, folder: string): Promise<void> {
  const script = join(import.meta.dirname, 'bundle.ts');
  const env = { ...process.env, NODE_ENV: 'production', VITEST: undefined };
  await promisify(execFile)(
    process.execPath,
    ['--import', 'tsx', script, toolchain, join(folder, toolchain)],
    {
      cwd: ROOT,
      env,
    },
  ).catch((cause) => {
    throw new HeddleError('invalid', `The pages did not build.\n${cause.stdout}${cause.stderr}`, { cause });
  });
}

/** A build gets its name only once it is whole, so one that is cut short or raced is never served. */
async function build(name: string): Promise<void> {
  mkdirSync(CACHE, { recursive: true });
  const draft = mkdtempSync(join(CACHE, '.draft-'));
  try {
    const bundles = TOOLCHAINS.map((toolchain) => bundle(toolchain, draft));
    // If one fails, the other must still end before the draft is removed.
    await Promise.allSettled(bundles);
    await Promise.all(bundles);
    if (!existsSync(join(CACHE, name))) renameSync(draft, join(CACHE, name));
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  for (const other of readdirSync(CACHE)) {
    if (other !== name && !other.startsWith('.'))
      rmSync(join(CACHE, other), { recursive: true, force: true });
  }
}

/** Gives the built pages, and builds them first if a source has changed. */
export async function buildAssets(onBuild?: () => void): Promise<Assets> {
  // The runtime serves the script-tag embed from dist/, and it builds in a moment.
  const embed = [
    '--import',
    'tsx',
    '-e',
    "import('./scripts/build/script-tags.ts').then((build) => build.default())",
  ];
  await promisify(execFile)(process.execPath, embed, { cwd: ROOT });
  const name = fingerprint();
  if (!existsSync(join(CACHE, name))) {
    onBuild?.();
    await build(name);
  }
  const assets = new Map<string, Uint8Array<ArrayBuffer>>();
  for (const toolchain of TOOLCHAINS) {
    const folder = join(CACHE, name, toolchain);
    for (const file of readdirSync(folder))
      assets.set(`/assets/${toolchain}/${file}`, readFileSync(join(folder, file)));
  }
  return assets;
}
