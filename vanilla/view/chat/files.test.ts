import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { encode, TEXTS } from '../../../test/texts.js';
import { addFiles, chips, filesSent, picker } from '../../../test/view/files.js';
import {
  ask,
  chatTag,
  expectTexts,
  hasChromium,
  openPage,
  PIXEL,
  violations,
} from '../../../test/view/harness.js';

const refusals = (page: Page) => page.getByRole('alert').locator('p');
const csvIn = (encoding: string) => ({
  name: `${encoding}.csv`,
  content: [...encode(TEXTS[encoding]![0]!, encoding)],
});

describe.skipIf(!hasChromium)('text files', () => {
  test('are taken by their content, in any code page, or refused with the cause', async () => {
    const { page, agent } = await openPage(['Read']);
    const encodings = Object.keys(TEXTS);
    expect(await picker(page).getAttribute('accept')).toBeNull();
    await addFiles(
      page,
      { name: 'main.go', content: 'package main\n' },
      { name: 'Dockerfile', content: 'FROM node\n' },
      ...encodings.map(csvIn),
      { name: 'run', content: '\x7fELF\x02\x01\x01\0\0\0' },
      {
        name: 'odd.txt',
        content: Array.from({ length: 99 }, (_, index) => 128 + ((index * index * 37) % 127)),
      },
    );
    await expectTexts(refusals(page)).toEqual([
      'run is not a type of file that this chat accepts.',
      'odd.txt is in an unknown encoding. Save it as UTF-8, and add it again.',
    ]);
    await page.getByText('Read as shift_jis').waitFor();
    expect(await violations(page)).toEqual([]);
    await ask(page, 'Look', 'Read');
    expect(filesSent(agent).map(({ bytes }) => bytes.toString())).toEqual([
      'package main\n',
      'FROM node\n',
      ...encodings.map((encoding) => TEXTS[encoding]![0]),
    ]);
  });

  test('are told by the one-file script too, which fetches the detector from the runtime', async () => {
    const { page, agent } = await openPage(['Read'], {
      body: `<script src="/global.js"></script>${chatTag()}`,
      files: { '/global.js': readFileSync('dist/heddle.global.js', 'utf8') },
      allow: /Failed to load|404|global-code-pages/,
    });
    await addFiles(page, csvIn('big5'));
    await ask(page, 'Look', 'Read');
    expect(filesSent(agent)[0]!.bytes.toString()).toBe(TEXTS.big5![0]);
  });

  test('with the detector out of reach, are read if Unicode or Western, and never sent as nonsense', async () => {
    const { page, agent } = await openPage(['Read'], {
      body: `<script src="/global.js"></script>${chatTag()}`,
      // This copy asks for a file that is nowhere.
      files: {
        '/global.js': readFileSync('dist/heddle.global.js', 'utf8').replace('global-code-pages', 'gone'),
      },
      allow: /Could not load|Failed to load|404|gone-/,
    });
    await addFiles(
      page,
      csvIn('windows-1252'),
      { name: 'wide.txt', content: [...Buffer.from('名前,住所\n', 'utf16le')] },
      { name: 'zero.txt', content: 'first line\nsecond\0 line\n' },
      csvIn('shift_jis'),
      csvIn('windows-1251'),
    );
    await expectTexts(refusals(page)).toEqual([
      expect.stringContaining('shift_jis.csv is in an unknown encoding'),
      expect.stringContaining('windows-1251.csv is in an unknown encoding'),
    ]);
    await ask(page, 'Look', 'Read');
    expect(filesSent(agent).map(({ bytes }) => bytes.toString())).toEqual([
      TEXTS['windows-1252']![0],
      '名前,住所\n',
      'first line\nsecond line\n',
    ]);
  });
});

interface Picture {
  readonly size: [width: number, height: number];
  readonly type: string;
  /** Noise makes it as heavy as a photo. */
  readonly isNoisy?: boolean;
  readonly isTransparent?: boolean;
  /** Its EXIF data says to turn it a quarter to the right. */
  readonly isTurned?: boolean;
}

/** Adds a picture whose top left quarter is red, and gives its size in bytes. */
const addPicture = (page: Page, picture: Picture) =>
  picker(page).evaluate(async (input: HTMLInputElement, { size: [width, height], type, ...picture }) => {
    const canvas = Object.assign(document.createElement('canvas'), { width, height });
    const context = canvas.getContext('2d')!;
    const image = context.createImageData(width, height);
    const pixels = new Uint32Array(image.data.buffer);
    for (let index = 0, noise = 1; index < pixels.length; index++)
      pixels[index] = picture.isNoisy
        ? 0xff000000 | ((noise = (noise * 48271) % 0x7fffffff) >> 4)
        : 0xffffffff;
    context.putImageData(image, 0, 0);
    context.fillStyle = 'red';
    context.fillRect(0, 0, width / 2, height / 2);
    if (picture.isTransparent) context.clearRect(width * 0.8, 0, width, height / 5);
    const blob = await new Promise<Blob>((resolve) => canvas.toBlob((made) => resolve(made!), type, 0.9));
    const exif = '\xff\xe1\0\x22Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0';
    const turn = Uint8Array.from(picture.isTurned ? exif : '', (each) => each.charCodeAt(0));
    const transfer = new DataTransfer();
    transfer.items.add(new File([blob.slice(0, 2), turn, blob.slice(2)], 'picture', { type }));
    input.files = transfer.files;
    input.dispatchEvent(new Event('change'));
    return blob.size;
  }, picture);

/** Sends a picture, and tells of each that the agent got: its size, and the colours of its two top corners. */
async function send(picture: Picture, js = '') {
  const { page, agent } = await openPage(['Seen'], { js });
  const weight = await addPicture(page, picture);
  await ask(page, 'Look', 'Seen');
  const sent = filesSent(agent);
  for (const { base64, bytes } of sent) {
    expect(base64.length).toBeLessThan(5_242_880);
    expect(bytes.includes('Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06')).toBe(false);
  }
  const seen = await page.locator('.user-message img').evaluateAll((images: HTMLImageElement[]) =>
    Promise.all(
      images.map(async (image) => {
        await image.decode();
        const { naturalWidth: width, naturalHeight: height } = image;
        const canvas = Object.assign(document.createElement('canvas'), { width, height });
        const context = canvas.getContext('2d', { willReadFrequently: true })!;
        context.drawImage(image, 0, 0);
        const corners = [9, width - 9].map((x) => {
          const [red, green, , alpha] = context.getImageData(x, 9, 1, 1).data;
          return !alpha ? 'clear' : red! > 245 && green! < 10 ? 'red' : 'other';
        });
        return { size: [width, height], corners };
      }),
    ),
  );
  return { weight, pictures: sent.map((file, index) => ({ ...file, ...seen[index]! })) };
}

const summary = ({ type, size, corners }: { type: string; size: number[]; corners: string[] }) =>
  `${type} ${size.join('×')} ${corners}`;

describe.skipIf(!hasChromium)('pictures', () => {
  test('a phone’s photo over the limit is scaled, and stays upright', async () => {
    const { weight, pictures } = await send({
      size: [4032, 3024],
      type: 'image/jpeg',
      isNoisy: true,
      isTurned: true,
    });
    expect(weight).toBeGreaterThan(5 << 20);
    expect(pictures.map(summary)).toEqual(['image/jpeg 1500×2000 other,red']);
  });

  test.each<[string, Picture, string]>([
    [
      'a small photo that only its EXIF data turns',
      { size: [400, 300], type: 'image/jpeg', isTurned: true },
      'image/jpeg 300×400 other,red',
    ],
    [
      'a heavy PNG',
      { size: [1800, 1200], type: 'image/png', isNoisy: true },
      'image/jpeg 1800×1200 red,other',
    ],
    [
      'a light PNG of many pixels',
      { size: [9000, 1500], type: 'image/png' },
      'image/png 7200×1200 red,other',
    ],
    ['a long screenshot', { size: [1000, 10_000], type: 'image/png' }, 'image/png 800×8000 red,other'],
  ])('%s is made fit for a model', async (_, picture, expected) => {
    expect((await send(picture)).pictures.map(summary)).toEqual([expected]);
  });

  test('a transparent one stays so, within the app’s own limit', async () => {
    const picture: Picture = { size: [1500, 1000], type: 'image/png', isNoisy: true, isTransparent: true };
    const [sent] = (await send(picture, 'chat.attachments = { maxFileSize: 2e6 };')).pictures;
    expect(sent).toMatchObject({ type: 'image/png', corners: ['red', 'clear'] });
    expect(sent!.bytes.length).toBeLessThanOrEqual(2e6);
    expect(sent!.size[0]! / sent!.size[1]!).toBeCloseTo(1.5, 2);
  });

  test('a very long screenshot goes in pieces, at its full width', async () => {
    const { pictures } = await send({ size: [400, 18_000], type: 'image/png' });
    expect(pictures.map(({ name, size }) => [name, size[0]])).toEqual(
      Array.from({ length: 9 }, (_, index) => [`picture (${index + 1}/9)`, 400]),
    );
    expect(pictures.reduce((sum, { size }) => sum + size[1]!, 0)).toBeGreaterThan(18_000);
  });

  test.each<[Picture['size'], string]>([
    [[800, 600], ''],
    [[3000, 3000], 'chat.attachments = { scaleImages: false };'],
  ])('one of %j goes untouched (%s)', async (size, js) => {
    const { weight, pictures } = await send({ size, type: 'image/jpeg' }, js);
    expect(pictures.map(({ bytes }) => bytes.length)).toEqual([weight]);
  });

  test('go in a format that models take, under their true type, or are refused', async () => {
    const { page, agent } = await openPage(['Seen']);
    const bitmap = Buffer.from('424d1e000000000000001a0000000c00000001000100010018000000ff00', 'hex');
    await addFiles(
      page,
      { name: 'misnamed.jpg', type: 'image/jpeg', content: [...PIXEL] },
      { name: 'old.bmp', type: 'image/bmp', content: [...bitmap] },
      { name: 'new.heic', type: 'image/heic', content: '\0\0\0\x18ftypheic\0\0\0\0mif1heic\0\0\x01\x02' },
    );
    await expectTexts(refusals(page)).toEqual(['new.heic is not a type of file that this chat accepts.']);
    expect(await chips(page).count()).toBe(2);
    await ask(page, 'Look', 'Seen');
    expect(filesSent(agent).map(({ type }) => type)).toEqual(['image/png', 'image/png']);
  });
});
