import { cpSync, existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inject, onTestFinished } from 'vitest';
import { kill, launch } from '../processes.js';
import { ENV, run } from './run.js';

export type App = Awaited<ReturnType<typeof createApp>>;

/** Copies one of apps/ into a project that has Heddle, and installs `packages` there. */
export async function createApp(name: string, packages: string[] = []) {
  const seed = inject('seed');
  const folder = mkdtempSync(join(seed, '..', `${name}-`));
  cpSync(seed, folder, { recursive: true, verbatimSymlinks: true });
  cpSync(new URL(`apps/${name}`, import.meta.url), folder, { recursive: true });
  const installed = (name: string) => join(folder, 'node_modules', name);
  if (packages.length) await run(folder, 'npm', 'install', ...packages);
  const versions = packages.map((spec) => {
    const manifest = join(installed(spec.replace(/(?!^)@.*/, '')), 'package.json');
    const { name, version } = JSON.parse(readFileSync(manifest, 'utf8'));
    return `${name}@${version}`;
  });
  console.log(`${name}: ${['heddle', ...versions].join(' ')}`);

  return {
    folder,
    /** Which of Heddle's optional peers are installed. */
    peers: ['@angular/core', 'ai', 'ioredis', 'pg', 'react'].filter((name) => existsSync(installed(name))),
    /** Runs a command of an installed package. */
    run: (command: string, ...args: string[]) => run(folder, installed(`.bin/${command}`), ...args),
    /** Starts such a command until the test ends, and gives the first origin that it prints. */
    async start(command: string, args: string[], env: Record<string, string> = {}) {
      const { child, match } = await launch(installed(`.bin/${command}`), args, /(http:\/\/[\d.]+:\d+)\D/, {
        cwd: folder,
        env: { ...ENV, ...env },
      });
      onTestFinished(() => kill(child, 'SIGTERM'));
      return match[1]!;
    },
  };
}
