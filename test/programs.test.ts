import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeEach, expect, test, vi } from 'vitest';
import { findProgram } from './programs.js';

const root = mkdtempSync(join(tmpdir(), 'heddle-programs-'));
const path = join(root, '15/bin/loom');
mkdirSync(join(root, '15/bin'), { recursive: true });
writeFileSync(path, '', { mode: 0o755 });
const loom = { names: ['loom'], setting: 'LOOM_PATH', debianPackage: 'loom' };

// With apt off the PATH, nothing can be installed.
beforeEach(() => void vi.stubEnv('PATH', root));
afterEach(() => void vi.unstubAllEnvs());
afterAll(() => rmSync(root, { recursive: true }));

test('finds a program in a versioned folder, on PATH, or by its setting', () => {
  expect(findProgram({ ...loom, folders: [`${root}/*/bin`] })).toBe(path);
  vi.stubEnv('PATH', join(root, '15/bin'));
  expect(findProgram(loom)).toBe(path);
  vi.stubEnv('LOOM_PATH', process.execPath);
  expect(findProgram(loom)).toBe(process.execPath);
});

test('a missing program is a loud skip, and a failure in CI', () => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  vi.stubEnv('CI', '');
  expect(findProgram(loom)).toBeUndefined();
  expect(write).toHaveBeenCalledWith(expect.stringContaining('apt-get install loom'));
  write.mockRestore();
  vi.stubEnv('CI', 'true');
  expect(() => findProgram(loom)).toThrow('apt-get install loom');
});
