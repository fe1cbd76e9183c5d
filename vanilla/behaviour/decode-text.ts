// Turns the bytes of a text file into its text. What is plain from the bytes is settled here, with no detector.
/* eslint-disable no-control-regex */
import { Part } from '#basics';
import { toBinaryString } from './signatures.js';

/** `unknown` is for what may be text, in an encoding that cannot be told. */
export type Decoded = { readonly text: string; readonly guessedEncoding?: string } | 'binary' | 'unknown';

const codePagesPart = /* @__PURE__ */ new Part(
  'the detector of encodings',
  () => import('../libraries/code-pages.js'),
);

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

/** Encodings that show in a file's first bytes: by a byte-order mark, by zeros or by an escape. */
const MARKS: readonly [encoding: string, mark: RegExp][] = [
  ['utf-32le', /^(\xff\xfe\0\0|([^\0].\0\0){4})/s],
  ['utf-32be', /^(\0\0\xfe\xff|(\0\0.[^\0]){4})/s],
  ['utf-16le', /^\xff\xfe/],
  ['utf-16be', /^\xfe\xff/],
  ['iso-2022-jp', /^[^\x80-\xff]*\x1b\$[@B]/],
];

const DECLARATION = /(?:<\?xml[^>]*encoding|<meta[^>]*charset|^#.*coding)[=:]\s*["']?([\w-]+)/im;

/** Those that no text has. Logs have bells, backspaces and escapes, and data has separators. */
const CONTROLS = /[\x01-\x06\x0e-\x19]/g;

const count = (text: string, pattern: RegExp): number => text.length - text.replace(pattern, '').length;

/** A few stray bytes, or the zeros that a crash leaves in a log, do not make a file binary. */
function isBinary(text: string): boolean {
  const sample = text.slice(0, 1 << 16).replace(/\0+/g, '\0');
  const [zeros, controls] = [count(sample, /\0/g), count(sample, CONTROLS)];
  if (zeros + controls <= 2) return zeros + controls > 0 && zeros + controls === sample.length;
  return zeros / 3 + controls > 0.03 * sample.length;
}

/** Gives nothing for an encoding that the browser lacks or, if `fatal`, that the bytes are not in. */
function decode(bytes: Uint8Array, encoding: string, fatal = false): string | undefined {
  try {
    if (encoding.startsWith('utf-32')) return decodeUtf32(bytes, encoding === 'utf-32le');
    // As a stream, a character that is cut off at the end is left out, and Node 20 knows all of windows-1252.
    return new TextDecoder(encoding, { fatal }).decode(bytes, { stream: true });
  } catch {
    return undefined;
  }
}

function decodeUtf32({ buffer, byteOffset, length }: Uint8Array, isLittleEndian: boolean): string {
  const view = new DataView(buffer, byteOffset, length);
  const characterAt = (_: unknown, index: number): string =>
    String.fromCodePoint(view.getUint32(4 * index, isLittleEndian));
  return Array.from({ length: length >> 2 }, characterAt).join('');
}

/** UTF-16 with no mark, if more than `share` of its characters have their zero on the same side. */
function utf16ByZeros(head: Uint8Array, share: number): string | undefined {
  const zeros: [even: number, odd: number] = [0, 0];
  head.forEach((byte, index) => byte || zeros[(index % 2) as 0 | 1]++);
  if (Math.abs(zeros[0] - zeros[1]) <= share * (head.length / 2 + 1)) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function finish(text: string | undefined, guessedEncoding?: string): Decoded {
  if (text === undefined || isBinary(text)) return 'binary';
  return { text: text.replace(/^\ufeff|\0/g, ''), guessedEncoding };
}

/** @param given The encoding of a file that is not Unicode, and does not name its own. */
export async function decodeText(bytes: Uint8Array, given?: string): Promise<Decoded> {
  const head = bytes.subarray(0, 4096);
  const opening = toBinaryString(head);
  const marked = MARKS.find(([, mark]) => mark.test(opening))?.[0] ?? utf16ByZeros(head, 0.6);
  if (marked) return finish(decode(bytes, marked));

  const utf8 = new TextDecoder().decode(bytes);
  const broken = count(utf8, /\ufffd/g);
  const whole = count(utf8, /[^\0-\x7f\ufffd]/g);
  const hasControls = utf8.includes('\0') || count(utf8, CONTROLS) > 0;
  const strict = decode(bytes, 'utf-8', true);
  if (strict === utf8 && !hasControls) return finish(utf8);
  // With nothing else beyond ASCII, the last bytes may be letters of a code page, unless they begin a sign or an emoji.
  const endsInSign = /(\xe2|\xf0.?)[\x80-\xbf]$/s.test(toBinaryString(bytes.subarray(-3)));
  const isCutOff = strict !== undefined && !hasControls && (whole > 0 || endsInSign);
  const isNearlyAll = whole > 0 && whole >= 4 * broken && !isBinary(utf8);
  if (isCutOff || isNearlyAll) return finish(utf8, 'utf-8');

  for (const encoding of [DECLARATION.exec(opening.slice(0, 1024))?.[1], given]) {
    const text = encoding && !/^utf/i.test(encoding) && !hasControls && decode(bytes, encoding, true);
    if (text) return finish(text);
  }

  // The file does not say what it is in, so the user is told what was assumed.
  const language = globalThis.navigator?.language?.toLowerCase() ?? '';
  const usual = CODE_PAGES.find(([, languages]) => languages.test(language))?.[0] ?? 'windows-1252';
  const detector = await codePagesPart.load().catch(() => undefined);
  const mayBeUtf8 = whole >= broken && !isBinary(utf8);
  const guess = detector
    ? detector.detect(bytes, usual)
    : assume(bytes, utf16ByZeros(head, mayBeUtf8 ? 0.2 : 0) ?? (mayBeUtf8 ? 'utf-8' : usual));
  if (guess) return finish(guess.text, guess.encoding);
  if (strict !== undefined || whole > broken) return finish(utf8, 'utf-8');
  return hasControls ? 'binary' : 'unknown';
}

/** For when the detector is out of reach. Western text has no long runs of accents, as other scripts give. */
function assume(bytes: Uint8Array, encoding: string): { text: string; encoding: string } | undefined {
  const text = decode(bytes, encoding, encoding !== 'utf-8');
  if (encoding !== 'windows-1252') return text ? { text, encoding } : assume(bytes, 'windows-1252');
  const isNonsense = !text || count(text, /[^\0-\x7f]{4,}/g) > count(text, /[^\0-\x7f]/g) / 4;
  return isNonsense ? undefined : { text, encoding };
}
