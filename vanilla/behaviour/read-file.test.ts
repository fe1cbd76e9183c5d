import { afterEach, expect, test, vi } from 'vitest';
import { readAttachment } from './read-file.js';

const TEXT = 'name;price\r\nCafé;3\r\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

async function read(
  bytes: Uint8Array | string,
  name = 'a.csv',
  type = 'application/vnd.ms-excel',
  options = {},
) {
  const result: any = await readAttachment(new File([bytes as BlobPart], name, { type }), options);
  return result.refused
    ? result
    : { ...result, text: Buffer.from(result.part.source.value, 'base64').toString() };
}

afterEach(() => void vi.unstubAllGlobals());

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\uFEFF${TEXT}`)],
  ['UTF-16LE', utf16(`\uFEFF${TEXT}`)],
  ['UTF-16BE', utf16(`\uFEFF${TEXT}`).swap16()],
  ['UTF-16LE without a mark', utf16(TEXT)],
  ['UTF-16BE without a mark', utf16(TEXT).swap16()],
])('reads %s', async (_, bytes) => {
  expect(await read(bytes)).toEqual({
    text: TEXT,
    part: {
      type: 'document',
      source: expect.objectContaining({ mimeType: 'text/plain' }),
      metadata: { filename: 'a.csv' },
    },
  });
});

test('takes a code page from the file, the option or the language, and says when it guessed', async () => {
  const russian = Buffer.from([0xcf, 0xf0, 0xe8, 0xe2, 0xe5, 0xf2]);
  const declaration = '<?xml version="1.0" encoding="windows-1251"?>';
  vi.stubGlobal('navigator', { language: 'en-GB' });
  expect(await read(Buffer.from(TEXT, 'latin1'))).toMatchObject({
    text: TEXT,
    guessedEncoding: 'windows-1252',
  });
  expect((await read(Buffer.concat([Buffer.from(declaration), russian]), 'a.xml')).text).toBe(
    `${declaration}Привет`,
  );
  expect(await read(russian, 'a.txt', '', { encoding: 'windows-1251' })).toEqual({
    text: 'Привет',
    part: expect.anything(),
  });
  expect((await read(Uint8Array.of(0x93, 0x80, 0x94))).text).toBe('“€”');
  vi.stubGlobal('navigator', { language: 'ru-RU' });
  expect(await read(russian)).toMatchObject({ text: 'Привет', guessedEncoding: 'windows-1251' });
});

test('passes a photo on as it is', async () => {
  expect((await read(Uint8Array.of(137, 0, 255), 'a.png', 'image/png')).part).toMatchObject({
    type: 'image',
    source: { mimeType: 'image/png', value: 'iQD/' },
  });
});

test('says why it refuses a file', async () => {
  expect(await read('MZ', 'a.exe', '')).toEqual({ refused: 'type' });
  expect(await read('abc', 'a.txt', 'text/plain', { accept: 'image/*, .pdf' })).toEqual({ refused: 'type' });
  expect(await read('abc', 'a.txt', 'text/plain', { maxFileSize: 2 })).toEqual({ refused: 'size' });
  expect(await read('')).toEqual({ refused: 'empty' });
  expect(await read(Uint8Array.of(80, 75, 0, 0, 0, 0, 3, 4))).toEqual({ refused: 'unreadable' });
});
