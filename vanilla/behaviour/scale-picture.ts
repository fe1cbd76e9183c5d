import { h } from '../dom.js';

/** Anthropic's API takes less than 5 MiB of base64. */
const MAX_BYTES = (5 << 20) * 0.75 - 3;
/** Pixels. APIs refuse a picture with a longer side. */
const MAX_SIDE = 8000;
/** Models see no more than this of an ordinary picture. */
const LONG_SIDE = 2000;
/** A long picture, such as a screenshot of a page, keeps this much across, for its text. */
const SHORT_SIDE = 1200;
/** A picture that has to be smaller than this to fit is not worth sending. */
const LEAST_SIDE = 400;
const JPEG_QUALITY = 0.85;
const MAX_PIECES = 20;

interface Region {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

interface Fit {
  readonly maxFileSize: number;
  /** Even a small one is drawn again, as when only its EXIF data turns it, which models do not read. */
  readonly mustRedraw: boolean;
}

/**
 * Gives a picture as a model can take it: as it is, scaled down, or in pieces if it is very long. It gives nothing
 * if the browser cannot decode it.
 */
export async function scalePicture(picture: Blob, fit: Fit): Promise<Blob[] | undefined> {
  const bitmap = await globalThis
    .createImageBitmap?.(picture)
    .catch(() => decodeAsImage(picture))
    .catch(() => undefined);
  if (!bitmap) return undefined;
  try {
    const maxBytes = Math.min(fit.maxFileSize, MAX_BYTES);
    if (!fit.mustRedraw && picture.size <= maxBytes && scaleFor(bitmap) === 1) return [picture];
    const pieces: Blob[] = [];
    for (const region of regionsOf(bitmap))
      pieces.push(await encode(bitmap, region, picture.type === 'image/jpeg', maxBytes));
    return pieces;
  } finally {
    bitmap.close();
  }
}

function scaleFor({ width, height }: Pick<Region, 'width' | 'height'>): number {
  const [short, long] = [Math.min(width, height), Math.max(width, height)];
  return Math.min(1, Math.max(LONG_SIDE / long, SHORT_SIDE / short), MAX_SIDE / long);
}

/** A picture stays whole, unless its length alone would more than halve it. Pieces overlap, so no line is cut in both. */
function regionsOf({ width, height }: ImageBitmap): Region[] {
  const long = Math.max(width, height);
  const length = long * Math.min(1, SHORT_SIDE / Math.min(width, height));
  const count = length > 2 * MAX_SIDE ? Math.min(Math.ceil(length / LONG_SIDE), MAX_PIECES) : 1;
  return Array.from({ length: count }, (_, index) => {
    const from = Math.floor((index * long) / count);
    const size = Math.min(Math.ceil((1.03 * long) / count), long - from);
    return height > width ? { x: 0, y: from, width, height: size } : { x: from, y: 0, width: size, height };
  });
}

/** PNG keeps text sharp and transparency whole, so JPEG is only for photos and what is too heavy otherwise. */
async function encode(
  bitmap: ImageBitmap,
  region: Region,
  isPhoto: boolean,
  maxBytes: number,
): Promise<Blob> {
  for (let scale = scaleFor(region); ; scale *= 0.8) {
    const context = draw(bitmap, region, scale);
    const { canvas } = context;
    let blob = isPhoto ? undefined : await toBlob(canvas, 'image/png');
    if (!blob || (blob.size > maxBytes && isOpaque(context))) blob = await toBlob(canvas, 'image/jpeg');
    if (blob.size <= maxBytes || Math.max(canvas.width, canvas.height) * 0.8 < LEAST_SIDE) return blob;
  }
}

function draw(bitmap: ImageBitmap, { x, y, width, height }: Region, scale: number): CanvasRenderingContext2D {
  const canvas = h('canvas');
  canvas.width = Math.max(1, Math.round(width * scale));
  canvas.height = Math.max(1, Math.round(height * scale));
  const context = canvas.getContext('2d')!;
  context.imageSmoothingQuality = 'high';
  context.drawImage(bitmap, x, y, width, height, 0, 0, canvas.width, canvas.height);
  return context;
}

function isOpaque(context: CanvasRenderingContext2D): boolean {
  const { data } = context.getImageData(0, 0, context.canvas.width, context.canvas.height);
  for (let alpha = 3; alpha < data.length; alpha += 4) if (data[alpha]! < 250) return false;
  return true;
}

const toBlob = (canvas: HTMLCanvasElement, type: string): Promise<Blob> =>
  new Promise((resolve, reject) =>
    canvas.toBlob(
      (blob) => (blob ? resolve(blob) : reject(new Error('The picture could not be encoded.'))),
      type,
      JPEG_QUALITY,
    ),
  );

/** The other way to a bitmap, for when a browser, such as Firefox, will not decode the file itself. */
async function decodeAsImage(picture: Blob): Promise<ImageBitmap> {
  const reader = new FileReader();
  reader.readAsDataURL(picture);
  await new Promise((resolve) => reader.addEventListener('loadend', resolve));
  const image = h('img');
  image.src = reader.result as string;
  await image.decode();
  return createImageBitmap(image);
}
