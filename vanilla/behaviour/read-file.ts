import type { ContentPart } from 'heddle';
import { DEFAULT_MAX_FILE_SIZE, type AttachmentOptions } from './attachments.js';
import { decodeText } from './decode-text.js';
import { scalePicture } from './scale-picture.js';
import { isContainer, isModelFormat, isTurned, modelFormatOf, toBinaryString } from './signatures.js';

export type Attachment =
  | {
      readonly part: ContentPart;
      /** The further pieces of a very long picture. */
      readonly continuations?: readonly ContentPart[];
      readonly guessedEncoding?: string;
    }
  | { readonly refused: 'size' | 'type' | 'empty' | 'unreadable' | 'encoding' };

/** Enough of a file to tell what it is. */
const HEAD_SIZE = 1 << 16;

/** What claims to be text. Windows calls a CSV file a spreadsheet, so the name counts too. */
const TEXT = 'text/*,application/json,application/xml,.txt,.md,.csv,.tsv,.json,.jsonl,.xml,.log';

function matches({ name, type }: File, accept: string): boolean {
  return accept
    .toLowerCase()
    .split(',')
    .some((untrimmed) => {
      const rule = untrimmed.trim();
      if (rule.startsWith('.')) return name.toLowerCase().endsWith(rule);
      return rule.includes('*') ? type.startsWith(rule.replace(/\*.*/, '')) : !!rule && type === rule;
    });
}

const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());

async function partOf(blob: Blob, filename: string): Promise<ContentPart> {
  const mimeType = blob.type || 'application/octet-stream';
  return {
    type: /^(image|audio|video)\//.exec(mimeType)?.[1] ?? 'document',
    source: { type: 'data', mimeType, value: btoa(toBinaryString(await bytesOf(blob))) },
    metadata: { filename },
  } as ContentPart;
}

/** Reads a file as an AG-UI content part. Text goes as UTF-8, whatever it was saved in, and pictures are scaled. */
export async function readAttachment(file: File, options: AttachmentOptions = {}): Promise<Attachment> {
  if (options.accept && !matches(file, options.accept)) return { refused: 'type' };
  try {
    return await read(file, options);
  } catch {
    // It is a folder, or it has been moved since it was chosen.
    return { refused: 'unreadable' };
  }
}

async function read(file: File, options: AttachmentOptions): Promise<Attachment> {
  const { accept, maxFileSize = DEFAULT_MAX_FILE_SIZE, scaleImages = true } = options;
  const head = toBinaryString(await bytesOf(file.slice(0, HEAD_SIZE)));
  if (!head) return { refused: 'empty' };
  const format = modelFormatOf(head);
  // An app that asks for images gets an SVG as one.
  const mayBeText = !format && !isContainer(head, file.name) && !(accept && file.type.startsWith('image/'));
  const text = mayBeText && (await readText(file, options));
  if (text) return text;

  const blob = file.slice(0, file.size, format ?? file.type);
  const isWanted = !!accept || isModelFormat(blob.type);
  const fit = { maxFileSize, mustRedraw: !isWanted || isTurned(head) };
  const scaled = scaleImages && blob.type.startsWith('image/') ? await scalePicture(blob, fit) : undefined;
  if (!scaled && !format && matches(file, TEXT)) return { refused: 'unreadable' };
  if (!scaled && !isWanted) return { refused: 'type' };
  const pieces = scaled ?? [blob];
  if (pieces.some(({ size }) => size > maxFileSize)) return { refused: 'size' };
  const nameOf = (index: number): string =>
    pieces.length > 1 ? `${file.name} (${index + 1}/${pieces.length})` : file.name;
  const [part, ...continuations] = await Promise.all(
    pieces.map((each, index) => partOf(each, nameOf(index))),
  );
  return { part: part!, ...(continuations.length > 0 && { continuations }) };
}

/** Gives nothing for a file that is not text. */
async function readText(file: File, options: AttachmentOptions): Promise<Attachment | undefined> {
  const isTooLarge = file.size > (options.maxFileSize ?? DEFAULT_MAX_FILE_SIZE);
  const decoded = await decodeText(
    await bytesOf(isTooLarge ? file.slice(0, HEAD_SIZE) : file),
    options.encoding,
  );
  if (decoded === 'binary') return undefined;
  if (isTooLarge) return { refused: 'size' };
  // What claims to be a picture or a PDF is text only beyond doubt.
  if (isModelFormat(file.type) && (decoded === 'unknown' || decoded.guessedEncoding)) return undefined;
  if (decoded === 'unknown') return { refused: 'encoding' };
  const { text, guessedEncoding } = decoded;
  if (!text) return { refused: 'empty' };
  const type = /^text\/[^;]+/.exec(file.type)?.[0] ?? 'text/plain';
  const part = await partOf(new Blob([text], { type }), file.name);
  return guessedEncoding ? { part, guessedEncoding } : { part };
}
