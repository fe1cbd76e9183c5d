import { join } from 'node:path';
import tsconfig from '../../tsconfig.json' with { type: 'json' };

/** For Vite: each of the package's entries as its source, so that nothing has to be built first. */
export const sourceAliases = Object.entries(tsconfig.compilerOptions.paths).map(([name, [path]]) => ({
  find: new RegExp(`^${name}$`),
  replacement: join(import.meta.dirname, '../..', path!),
}));
