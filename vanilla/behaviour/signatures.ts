// What the first bytes of a file say about it. They are more to be trusted than its name or its type.
/* eslint-disable no-control-regex */

/** One character for each byte. */
export function toBinaryString(bytes: Uint8Array): string {
  let binary = '';
  for (let i = 0; i < bytes.length; i += 8192) binary += String.fromCharCode(...bytes.subarray(i, i + 8192));
  return binary;
}

/** The formats that every model takes. */
const MODEL_FORMATS = {
  'image/png': /^\x89PNG\r\n/,
  'image/jpeg': /^\xff\xd8\xff/,
  'image/gif': /^GIF8[79]a.{0,8}[\0-\x08\x80-\xff]/s,
  'image/webp': /^RIFF.{4}WEBP/s,
  'application/pdf': /^%PDF-\d/,
};

/** Programs, archives and databases, which may be mostly text and padding: ELF, PE, zip, old Office, SQLite, tar. */
const CONTAINER = /^(\x7fELF|MZ.{0,62}\0\0|PK\x03\x04|\xd0\xcf\x11\xe0|SQLite format 3\0|.{256}\0ustar)/s;

/** An EXIF orientation other than upright, in either byte order. */
const TURNED = /Exif\0\0(MM.*?\x01\x12\0\x03\0\0\0\x01\0|II.*?\x12\x01\x03\0\x01\0\0\0)[\x02-\x08]/s;

export const isModelFormat = (mediaType: string): boolean => mediaType in MODEL_FORMATS;

export const modelFormatOf = (head: string): string | undefined =>
  Object.entries(MODEL_FORMATS).find(([, signature]) => signature.test(head))?.[0];

/** `MZ` may also begin a text, so by itself it counts only with a program's name. */
export const isContainer = (head: string, name: string): boolean =>
  CONTAINER.test(head) || (head.startsWith('MZ') && /\.(exe|dll)$/i.test(name));

export const isTurned = (head: string): boolean => TURNED.test(head);
