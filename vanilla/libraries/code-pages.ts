// Tells which encoding a text file is in. chardet needs some hundred characters to be sure, and a CSV file may have
// ten, so its confidence is added to how well each reading would pass for a language that the encoding is used for.
import { analyse } from 'chardet';
import { decode } from './code-pages/decode.js';
import { ENCODINGS, type Encoding } from './code-pages/encodings.js';
import { judge, type Verdict } from './code-pages/judge.js';

const SAMPLE_SIZE = 4096;
// All three are in the unit of a verdict's likelihood.
/** For the code page of the user's own language. */
const HOME_ADVANTAGE = 3;
/** For chardet's full confidence. */
const DETECTOR_WEIGHT = 8;
/** The lead that a reading needs over one in another script. */
const MARGIN = 2;

interface Reading extends Verdict {
  readonly encoding: string;
  readonly text: string;
}

/**
 * Gives a file's text and encoding, or nothing if no reading makes sense, or if two that differ make as much.
 *
 * @param usual The code page of the user's language.
 */
export function detect(bytes: Uint8Array, usual: string): { text: string; encoding: string } | undefined {
  const sample = sampleOf(bytes);
  const matches = analyse(sample);
  const read = ({ name, detectedAs, languages, rarity }: Encoding): Reading[] => {
    const isUtf16 = name.startsWith('utf-16');
    const text = decode(isUtf16 ? bytes.subarray(0, sample.length) : sample, name);
    if (!text) return [];
    const verdict = judge(text, languages);
    const match = matches.find((each) => [name, detectedAs].includes(each.name.toLowerCase()));
    const prior =
      (name === usual ? HOME_ADVANTAGE : -rarity) + (DETECTOR_WEIGHT * (match?.confidence ?? 0)) / 100;
    // Unicode may mix any scripts, and whole line breaks do not come about by chance.
    const makesSense = verdict.makesSense || (isUtf16 && /\n.*\n/s.test(text));
    return [{ ...verdict, likelihood: verdict.likelihood + prior, makesSense, encoding: name, text }];
  };
  const [best, ...others] = ENCODINGS.flatMap(read).sort((a, b) => b.likelihood - a.likelihood);
  const rival = others.find(({ script, text }) => script !== best?.script && text !== best?.text);
  if (!best?.makesSense || (rival?.makesSense && best.likelihood - rival.likelihood < MARGIN))
    return undefined;
  const text = decode(bytes, best.encoding);
  return text ? { text, encoding: best.encoding } : undefined;
}

/** A small file whole. Of a large one, the stretches around its bytes beyond ASCII, which may be few and far in. */
function sampleOf(bytes: Uint8Array): Uint8Array {
  if (bytes.length <= SAMPLE_SIZE || bytes.subarray(0, SAMPLE_SIZE).includes(0))
    return bytes.subarray(0, SAMPLE_SIZE);
  const sample: number[] = [];
  for (let start = 0, end: number; start < bytes.length && sample.length < SAMPLE_SIZE; start = end) {
    // No encoding has a byte this low inside a character.
    end = start + 64;
    while (end < start + SAMPLE_SIZE && bytes[end - 1]! >= 0x30) end++;
    const stretch = bytes.subarray(start, end);
    if (stretch.some((byte) => byte > 0x7f)) sample.push(...stretch);
  }
  return Uint8Array.from(sample);
}
