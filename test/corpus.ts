import { existsSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '../../shared/corpus');

/** The recorded test data lives beside the checkout. Without it, use `describe.skipIf(!hasCorpus)`. */
export const hasCorpus: boolean = existsSync(root);

export const corpusPath = (...parts: string[]): string => join(root, ...parts);

if (!hasCorpus) process.stderr.write(`SKIPPED: the tests on recorded data, since ${root} is absent.\n`);
