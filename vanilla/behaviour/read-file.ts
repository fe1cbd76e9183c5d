import type { ContentPart } from 'heddle';
import {
  DEFAULT_ACCEPT,
  DEFAULT_MAX_FILE_SIZE,
  TEXT_EXTENSIONS,
  type AttachmentOptions,
} from './attachments.js';

export type Attachment =
  | { readonly part: ContentPart; readonly guessedEncoding?: string }
  | { readonly refused: 'size' | 'type' | 'empty' | 'unreadable' };

/** The code page that Windows uses for each language, where it is not 1252. */
const CODE_PAGES: readonly [encoding: string, languages: RegExp][] = [
  ['windows-1250', /^(cs|hr|hu|pl|ro|sk|sl|sq|bs|sr-latn)\b/],
  ['windows-1251', /^(ru|uk|be|bg|mk|sr|kk)\b/],
  ['windows-1253', /^el\b/],
  ['windows-1254', /^(tr|az)\b/],
  ['windows-1255', /^he\b/],
  ['windows-1256', /^(ar|fa|ur)\b/],
  ['windows-1257', /^(et|lt|lv)\b/],
  ['windows-1258', /^vi\b/],
  ['windows-874', /^th\b/],
  ['shift_jis', /^ja\b/],
  ['euc-kr', /^ko\b/],
  ['big5', /^zh-(tw|hk|hant)\b/],
  ['gbk', /^zh\b/],
];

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

function tryDecode(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Given the bytes in one call, Node 20 reads windows-1252 as Latin-1, which has no € or curly quotes.
    const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
    return text.includes('\0') ? undefined : text;
  } catch {
    return undefined;
  }
}

/** UTF-16 by its byte-order mark or, without one, by which half of its characters is zero. */
function utf16Of(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const zeros = [0, 0] as [number, number];
  bytes.subarray(0, 4096).forEach((byte, i) => byte || zeros[(i % 2) as 0 | 1]++);
  return zeros[0] === zeros[1] ? undefined : zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decodeText(
  bytes: Uint8Array,
  fallback: string | undefined,
): { text?: string; guessedEncoding?: string } {
  const utf16 = utf16Of(bytes);
  const text = tryDecode(bytes, utf16 ?? 'utf-8');
  if (text !== undefined || utf16) return { text };
  const head = String.fromCharCode(...bytes.subarray(0, 1024));
  const declared = /(?:<\?xml[^>]*encoding|<meta[^>]*charset|^#.*coding)[=:]\s*["']?([\w-]+)/im.exec(
    head,
  )?.[1];
  for (const encoding of [declared, fallback]) {
    const known = encoding && !/^utf/i.test(encoding) ? tryDecode(bytes, encoding) : undefined;
    if (known !== undefined) return { text: known };
  }
  // A file does not say which code page it is in, so the user is told what was assumed.
  const language = globalThis.navigator?.language?.toLowerCase() ?? '';
  const usual = CODE_PAGES.find(([, languages]) => languages.test(language))?.[0];
  const guessedEncoding = usual && tryDecode(bytes, usual) !== undefined ? usual : 'windows-1252';
  return { text: tryDecode(bytes, guessedEncoding), guessedEncoding };
}

function toBase64(bytes: Uint8Array): string {
  let binary = '';
  for (let i = 0; i < bytes.length; i += 8192) binary += String.fromCharCode(...bytes.subarray(i, i + 8192));
  return btoa(binary);
}

/** Reads a file as an AG-UI content part. Text goes as UTF-8, whatever it was saved in. */
export async function readAttachment(file: File, options: AttachmentOptions = {}): Promise<Attachment> {
  const { accept = DEFAULT_ACCEPT, maxFileSize = DEFAULT_MAX_FILE_SIZE, encoding } = options;
  if (!matches(file, accept)) return { refused: 'type' };
  if (file.size > maxFileSize) return { refused: 'size' };
  const buffer = await file.arrayBuffer().catch(() => undefined);
  if (!buffer) return { refused: 'unreadable' };
  if (!buffer.byteLength) return { refused: 'empty' };
  const bytes = new Uint8Array(buffer);
  const partOf = (type: ContentPart['type'], mimeType: string, data: Uint8Array): ContentPart =>
    ({
      type,
      source: { type: 'data', mimeType, value: toBase64(data) },
      metadata: { filename: file.name },
    }) as ContentPart;

  // The name counts too: Windows calls a CSV file a spreadsheet, and a TypeScript file a video.
  if (matches(file, `text/*,application/json,application/xml,${TEXT_EXTENSIONS}`)) {
    const { text, guessedEncoding } = decodeText(bytes, encoding);
    if (!text) return { refused: text === undefined ? 'unreadable' : 'empty' };
    const part = partOf(
      'document',
      file.type.startsWith('text/') ? file.type : 'text/plain',
      new TextEncoder().encode(text),
    );
    return guessedEncoding ? { part, guessedEncoding } : { part };
  }
  const kind = /^(image|audio|video)\//.exec(file.type)?.[1] as ContentPart['type'] | undefined;
  return { part: partOf(kind ?? 'document', file.type || 'application/octet-stream', bytes) };
}
