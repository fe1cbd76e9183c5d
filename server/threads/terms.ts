/** Scripts that put no spaces between words, or that join particles to them. */
const UNSPACED =
  '\\p{scx=Han}\\p{scx=Hiragana}\\p{scx=Katakana}\\p{sc=Hangul}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}\\p{sc=Tibetan}';
const WORD = /[\p{L}\p{N}\p{M}]+/gu;
const UNSPACED_RUN = new RegExp(`([${UNSPACED}]+)`, 'u');
/** Accents and vowel points, which people leave out as they type. */
const OPTIONAL_MARKS = /(?<=[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Arabic}\p{sc=Hebrew}])\p{M}+/gu;
const LONGEST = 40;

const fold = (text: string): string =>
  text
    .normalize('NFKD')
    .toUpperCase()
    .toLowerCase()
    .replace(OPTIONAL_MARKS, '')
    .replaceAll('ς', 'σ')
    .replace(/\p{Cf}/gu, '')
    .normalize('NFC');

/**
 * The words of a text, for the index or for a query, whose words match by their beginning. Where a script has no
 * spaces, each character with the next is a word, so that any stretch can be found.
 */
export function termsOf(text: string): Set<string> {
  const terms = new Set<string>();
  for (const [word] of fold(text).matchAll(WORD)) {
    word.split(UNSPACED_RUN).forEach((run, at) => {
      const characters = [...run];
      if (at % 2) characters.forEach((each, i) => terms.add(each + (characters[i + 1] ?? '')));
      else if (run) terms.add(characters.slice(0, LONGEST).join(''));
    });
  }
  return terms;
}
