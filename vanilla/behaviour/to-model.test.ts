import { expect, test } from 'vitest';
import { startProvider } from '../../test/model-provider.js';
import * as claude from '../../test/providers/anthropic.js';
import { talkTo } from '../../test/providers/talk.js';
import { encode } from '../../test/texts.js';
import { readAttachment } from './read-file.js';

test('files reach a model as text, or under a type that it takes, whatever the system called them', async () => {
  const csv = '名前,住所\r\n山田太郎,東京都\r\n';
  const files = [
    new File(['package main'], 'main.go', { type: 'text/x-go' }),
    new File(['FROM node'], 'Dockerfile'),
    new File(['export {}'], 'app.ts', { type: 'video/mp2t' }),
    new File(['<svg/>'], 'logo.svg', { type: 'image/svg+xml' }),
    new File([encode(csv, 'shift_jis') as BlobPart], 'list.csv', { type: 'application/vnd.ms-excel' }),
    new File(['%PDF-1.7\n'], 'scan'),
    new File([Uint8Array.of(0xff, 0xd8, 0xff, 0xe0)], 'photo.png', { type: 'image/png' }),
  ];
  const parts = await Promise.all(files.map(async (file) => ((await readAttachment(file)) as any).part));
  const provider = await startProvider(claude.says('Read'));
  const { say } = await talkTo({ model: provider.anthropic });
  expect(await say(parts)).toBe('Read');
  expect(claude.blocksOf(provider.requests[0]).map(({ text, source }) => text ?? source.media_type)).toEqual([
    '[Attached document "main.go"]\npackage main',
    '[Attached document "Dockerfile"]\nFROM node',
    '[Attached document "app.ts"]\nexport {}',
    '[Attached document "logo.svg"]\n<svg/>',
    `[Attached document "list.csv"]\n${csv}`,
    'application/pdf',
    'image/jpeg',
  ]);
});
