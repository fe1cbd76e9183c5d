// Builds the script-tag embed: `node scripts/build-embed.js` writes dist/heddle.global.js.
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));

/** Gives the embed's code, from the sources. */
export async function bundleEmbed() {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: ['vanilla/embed/global.ts'],
    bundle: true,
    minify: true,
    format: 'iife',
    // RxJS's default build is for ES5, and heavier.
    conditions: ['es2015'],
    target: 'es2022',
    write: false,
  });
  return outputFiles[0].text;
}

/** The file gets its name only once it is whole, since a server may be reading it. */
export async function buildEmbed() {
  const draft = `${root}dist/.embed-${process.pid}`;
  await mkdir(`${root}dist`, { recursive: true });
  await writeFile(draft, await bundleEmbed());
  await rename(draft, `${root}dist/heddle.global.js`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildEmbed();
