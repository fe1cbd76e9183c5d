// A global set-up: the folder in which test files share what they build. See once-per-run.ts.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';

declare module 'vitest' {
  interface ProvidedContext {
    runFolder?: string;
  }
}

/** It is inside the repository, where imports resolve, and outside `node_modules`, which compilers would skip. */
export function makeFolder(): string {
  const cache = join(import.meta.dirname, '../.cache');
  mkdirSync(cache, { recursive: true });
  return mkdtempSync(join(cache, 'run-'));
}

export const removeFolder = (folder: string): void => rmSync(folder, { recursive: true, force: true });

export default function provideRunFolder(project: TestProject): () => void {
  const folder = makeFolder();
  project.provide('runFolder', folder);
  project.onTestsRerun(() => {
    removeFolder(folder);
    mkdirSync(folder);
  });
  return () => removeFolder(folder);
}
