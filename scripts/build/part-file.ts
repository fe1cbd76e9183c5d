import { createHash } from 'node:crypto';
import { join } from 'node:path';
import type { OutputFile } from 'esbuild';

/** The module whose `loadPart` fetches these files and runs them. */
export const LOADER = './vanilla/embed/part-loader.ts';

export interface PartFile {
  /** From dist/. */
  readonly path: string;
  readonly text: string;
}

/** Wraps CommonJS code as a part. Its name has a hash of its text, so it can be cached for good. */
export function partFile(name: string, body: string): PartFile {
  const text = `export default (require, module, loadPart) => {${body}};`;
  const hash = createHash('sha256').update(text).digest('hex').slice(0, 12);
  return { text, path: `embed/${name}-${hash}.js` };
}

export const outputFile = (folder: string, { path, text }: PartFile): OutputFile => ({
  path: join(folder, path),
  hash: '',
  contents: Buffer.from(text),
  get text(): string {
    return this.contents.toString();
  },
});
