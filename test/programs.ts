import { spawnSync } from 'node:child_process';
import { accessSync, constants, existsSync, readdirSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

/** A system program that some tests need. */
export interface Program {
  /** What its executable may be called, the best first. */
  readonly names: readonly string[];
  /** The environment variable that may hold its path. */
  readonly setting: string;
  readonly debianPackage: string;
  /** Where to look besides PATH. One `*` stands for any folder, as in PostgreSQL's versioned ones. */
  readonly folders?: readonly string[];
}

/**
 * The path of a program, which is installed first if it is missing and that is possible. Without it the
 * result is `undefined`, for `describe.skipIf`; under `CI=true` that is an error instead.
 */
export function findProgram(program: Program): string | undefined {
  const { names, setting, debianPackage } = program;
  const chosen = process.env[setting];
  if (chosen) {
    if (isExecutable(chosen)) return chosen;
    throw new Error(`${setting} is set to ${chosen}, which is not a program.`);
  }
  const path = locate(program) ?? (install(debianPackage) ? locate(program) : undefined);
  if (path) return path;

  const advice = `Run \`sudo apt-get install ${debianPackage}\`, or set ${setting} to its path.`;
  if (process.env.CI === 'true') throw new Error(`The tests need ${names[0]}. ${advice}`);
  process.stderr.write(`\nSKIPPED: the tests that need ${names[0]}. ${advice}\n\n`);
  return undefined;
}

function locate({ names, folders = [] }: Pick<Program, 'names' | 'folders'>): string | undefined {
  const places = [...(process.env.PATH ?? '').split(delimiter), ...folders.flatMap(expand)];
  return names.flatMap((name) => places.map((folder) => join(folder, name))).find(isExecutable);
}

function expand(folder: string): string[] {
  const [parent = '', rest] = folder.split('*');
  if (rest === undefined) return [folder];
  return existsSync(parent) ? readdirSync(parent).map((child) => join(parent, child, rest)) : [];
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function install(debianPackage: string): boolean {
  if (process.getuid?.() !== 0 || !locate({ names: ['apt-get'] })) return false;
  process.stderr.write(`Installing ${debianPackage} for the tests…\n`);
  // Test files run side by side, and apt admits one at a time.
  const aptGet = (...args: string[]): number | null =>
    spawnSync('flock', [join(tmpdir(), 'heddle-apt.lock'), 'apt-get', '-qq', ...args], {
      stdio: ['ignore', 'ignore', 'inherit'],
      env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    }).status;
  aptGet('update');
  return aptGet('install', '--yes', '--no-install-recommends', debianPackage) === 0;
}
