import { build } from 'esbuild';
import { expect, test } from 'vitest';

const TYPED = /(typed|typed-replies|tree-format|completion\/text)\.ts$/;

/** Which of the typed hooks' files have code in an app that uses these names. */
async function typedFilesIn(binding: string, names: string) {
  const { metafile } = await build({
    stdin: { contents: `export { ${names} } from 'heddle/${binding}';`, resolveDir: process.cwd() },
    bundle: true,
    format: 'esm',
    write: false,
    metafile: true,
    loader: { '.css': 'text' },
    external: ['react', '@angular/*'],
  });
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.entries(output.inputs));
  return inputs
    .filter(([path, { bytesInOutput }]) => bytesInOutput && TYPED.test(path))
    .map(([path]) => path);
}

test.each([
  ['react', 'Chat, useUiChat, useStructuredCompletion', 'useStructuredChat'],
  ['angular', 'uiChatResource, structuredCompletionResource', 'structuredChatResource'],
])('only an app that uses the typed hooks of %s loads them', async (binding, others, typed) => {
  expect(await typedFilesIn(binding, others)).toEqual([]);
  expect(await typedFilesIn(binding, typed)).toEqual([
    'core/binding/typed-replies.ts',
    `${binding}/typed.ts`,
  ]);
});
