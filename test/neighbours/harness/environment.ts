import { execFile } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const run = promisify(execFile);

/** The path of a neighbour's folder, or of something in it. */
export const pathIn = (folder: string, ...names: string[]): string =>
  join(fileURLToPath(new URL('..', import.meta.url)), folder, ...names);

export const isPython = (folder: string): boolean => existsSync(pathIn(folder, 'requirements.txt'));

export const pythonOf = (folder: string): string => pathIn(folder, '.venv/bin/python');

/** Gives a folder the packages that it pins, unless it has exactly those already. */
export async function install(folder: string): Promise<void> {
  const [pins, home, fill] = isPython(folder)
    ? (['requirements.txt', '.venv', installWithPip] as const)
    : (['package-lock.json', 'node_modules', installWithNpm] as const);
  const wanted = readFileSync(pathIn(folder, pins), 'utf8');
  const receipt = pathIn(folder, home, '.installed');
  if (existsSync(receipt) && readFileSync(receipt, 'utf8') === wanted) return;
  process.stderr.write(`Installing ${folder}…\n`);
  await fill(folder);
  writeFileSync(receipt, wanted);
}

async function installWithPip(folder: string): Promise<void> {
  const cwd = pathIn(folder);
  await run(process.env.PYTHON_PATH ?? 'python3', ['-m', 'venv', '--clear', '.venv'], { cwd });
  const options = ['--quiet', '--no-deps', '--no-compile', '--requirement', 'requirements.txt'];
  await run(pythonOf(folder), ['-m', 'pip', 'install', ...options], { cwd });
}

async function installWithNpm(folder: string): Promise<void> {
  await run('npm', ['ci', '--no-audit', '--no-fund'], { cwd: pathIn(folder) });
}
