import { join } from 'node:path';
import { build } from 'esbuild';
import { SignJWT } from 'jose';
import { onTestFinished } from 'vitest';
import { oncePerRun } from './once-per-run.js';
import { kill, launch } from './processes.js';

// The tests start the command dozens of times, and bundled it starts in a third of the time.
const bundled = await oncePerRun('cli', (outdir) =>
  build({
    entryPoints: [join(import.meta.dirname, '../server/cli/main.ts')],
    outdir,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'es2022',
    packages: 'external',
    logLevel: 'error',
  }),
);

export const CLI = [join(bundled, 'main.js')];
export const JWT_SECRET = 'a secret that is only for these tests';

/** Runs `heddle serve` in a process of its own, on a free port, until the test ends. */
export async function startCli(args: string[], env: Record<string, string> = {}) {
  const { child, match } = await launch(
    process.execPath,
    [...CLI, 'serve', '--port', '0', ...args],
    /Runtime +(\S+)\n/,
    { env: { ...process.env, ...env } },
  );
  onTestFinished(() => kill(child, 'SIGKILL'));
  return { child, url: match[1]! };
}

export async function bearer(claims: Record<string, unknown>, secret = JWT_SECRET) {
  const token = await new SignJWT(claims).setProtectedHeader({ alg: 'HS256' }).sign(Buffer.from(secret));
  return { authorization: `Bearer ${token}` };
}
