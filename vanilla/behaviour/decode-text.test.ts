import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { encode, TEXTS } from '../../test/texts.js';
import { readAttachment } from './read-file.js';

/** The text that the agent gets, or the refusal. */
async function read(bytes: Uint8Array | string, name = 'a.csv', type = '') {
  const result: any = await readAttachment(new File([bytes as BlobPart], name, { type }));
  return result.refused ? result : Buffer.from(result.part.source.value, 'base64').toString();
}

const latin1 = (text: string) => Buffer.from(text, 'latin1');
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const SAMPLES = Object.entries(TEXTS).flatMap(([encoding, texts]) =>
  texts.map((text) => [encoding, text] as const),
);

describe('code pages, in an English browser', () => {
  test.each(SAMPLES)('%s: %j', async (encoding, text) => {
    expect(await read(encode(text, encoding))).toBe(text);
  });

  test.each(Object.entries(TEXTS))('%s, in a long file, and far into one', async (encoding, [text]) => {
    for (const long of [text!.repeat(400), '1,plain,row\n'.repeat(9000) + text])
      expect((await read(encode(long, encoding))) === long).toBe(true);
  });

  test('the code page of MS-DOS, and ISO-2022-JP', async () => {
    expect(await read(latin1('Name;Stra\xe1e\r\nM\x81ller;K\x94ln\r\n'))).toBe(
      'Name;Straße\r\nMüller;Köln\r\n',
    );
    expect(await read('id,\x1b$BL>A0\x1b(B\n')).toBe('id,名前\n');
  });

  test('a file that mixes scripts', async () => {
    const text = '名前,住所,金額\nАлександр Петров,東京都,1200\n鈴木花子,大阪府,300\n';
    for (const bytes of [encode(text, 'shift_jis'), utf16(text)]) expect(await read(bytes)).toBe(text);
  });

  test('a file that is cut inside its last character', async () => {
    const text = TEXTS.shift_jis![0]!.trim();
    expect(await read(encode(text, 'shift_jis').subarray(0, -1))).toBe(`${text.slice(0, -1)}\ufffd`);
  });

  test('bytes that read as nothing are refused', async () => {
    const noise = fc.uint8Array({ min: 0x80, minLength: 60, maxLength: 400 });
    for (const bytes of fc.sample(noise, { seed: 15, numRuns: 60, unbiased: true }))
      expect(await read(bytes)).toEqual({ refused: 'encoding' });
  });
});

describe('Unicode', () => {
  test.each([...new Set(SAMPLES.map(([, text]) => text))])(
    'UTF-16, with and without a mark: %j',
    async (text) => {
      for (const marked of [text, `\ufeff${text}`]) {
        expect(await read(utf16(marked))).toBe(text);
        expect(await read(utf16(marked).swap16())).toBe(text);
      }
    },
  );

  test('UTF-32, and UTF-16 that is cut short', async () => {
    const utf32 = Buffer.from(Uint32Array.from('\ufeffa,名🙂', (each) => each.codePointAt(0)!).buffer);
    expect([await read(utf32), await read(Buffer.from(utf32).swap32())]).toEqual(['a,名🙂', 'a,名🙂']);
    expect(await read(utf16('\ufeffGröße').subarray(0, -1))).toBe('Größ');
  });

  test('a zero byte, at any place and length, costs only itself', async () => {
    for (const text of [
      'first line\nsecond line\nthird line.\n',
      'first line\nsecond line\nthird line\n',
      'Größe: 5 €\n',
    ])
      for (let at = 0; at <= text.length; at++)
        expect(await read(`${text.slice(0, at)}\0${text.slice(at)}`)).toBe(text);
    expect(await read(`started\n${'\0'.repeat(4000)}started again\n`)).toBe('started\nstarted again\n');
    expect(await read(latin1('Müller;Köln\0\n'))).toBe('Müller;Köln\n');
  });

  test.each(['Größe: 5 €, 日本語', 'Größe: 5 €', 'price: 5 €', 'café', '日本語', 'done 🙂'])(
    'UTF-8 that has lost its last byte: %s',
    async (text) => {
      expect(await read(Buffer.from(text).subarray(0, -1))).toBe(`${[...text].slice(0, -1).join('')}\ufffd`);
    },
  );

  test.each(['\xff', '\xe9', '\x80'])('UTF-8 with a bad byte in it: %j', async (byte) => {
    for (const text of ['Größe ', 'Größe: 5 €, 日本語 ', 'Привет '])
      expect(await read(Buffer.concat([Buffer.from(text), latin1(`${byte} end`)]))).toBe(`${text}\ufffd end`);
  });
});

describe('what counts as text', () => {
  test.each([
    ['main.go', '', 'package main\n'],
    ['Dockerfile', '', 'FROM node:20\n'],
    ['.env', 'application/octet-stream', 'A=1'],
    ['app.ts', 'video/mp2t', 'export {};\n'],
    ['lib.rs', 'application/rls-services+xml', 'fn main() {}\n'],
    ['logo.svg', 'image/svg+xml', '<svg></svg>'],
    ['build.log', '', '\x1b[31mfailed\x1b[0m\x07\b\f\n'],
    ['countries', '', 'MZ,Mozambique\nPK,Pakistan\n'],
  ])('%s of type "%s" is taken', async (name, type, text) => {
    expect(await read(text, name, type)).toBe(text);
  });

  const noise = fc.sample(fc.uint8Array({ minLength: 2000, maxLength: 2000 }), {
    seed: 1,
    unbiased: true,
  })[0]!;
  test.each([
    ['setup.exe', latin1(`MZ\x90\0\x03\0\0\0${'This program cannot be run in DOS mode. '.repeat(40)}`)],
    ['ls', latin1(`\x7fELF\x02\x01\x01${'\0'.repeat(900)}${'/lib64/ld-linux.so '.repeat(40)}`)],
    ['report.docx', latin1(`PK\x03\x04\x14\0${'[Content_Types].xml '.repeat(40)}`)],
    ['report.xls', latin1(`\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1${'\0'.repeat(500)}Workbook`)],
    ['logs.gz', gzipSync(JSON.stringify(TEXTS))],
    ['module.wasm', latin1('\0asm\x01\0\0\0\x01\x07\x01\x60\x02\x7f\x7f\x01\x7f\x03\x02\x01\0')],
    ['zeros', new Uint8Array(512)],
    ['noise', noise],
    ['disk.img', new Uint8Array(6 << 20).fill(2)],
  ])('%s is refused', async (name, bytes) => {
    expect(await read(bytes, name)).toEqual({ refused: 'type' });
  });
});
