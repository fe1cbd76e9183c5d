/* eslint-disable no-control-regex */
import type { Language } from './languages.js';

/** How well a text passes for a language. */
export interface Verdict {
  readonly script: string;
  /** The natural logarithm of the text's chance. */
  readonly likelihood: number;
  /** Few of its characters are out of place. */
  readonly makesSense: boolean;
}

/** What a character takes from the likelihood, where its language does not say. */
const COST = {
  ascii: 3,
  symbol: 5,
  halfWidth: 5,
  foreign: 9,
  rareIdeograph: 13,
  broken: 12,
  zero: 15,
  misplaced: 5,
};

const SYMBOL =
  /[\xa0€£¥¢°§©®™±µ×÷«»“”„‘’–—…•·½¼¾²³ºª¿¡№´،؛؟、。，．・：；？！（）「」『』【】〜～\u3000\p{Emoji_Presentation}]/u;
const JOINER = /[\xa0’‘´–—·…×°]|[\u3000-\uffef]/;
const BROKEN = /[\0-\x06\x0e-\x19\x80-\x9f\ufffd\p{Co}]/u;
const HALF_WIDTH = /[ｦ-ﾟ]/;
const WIDE = /[\u2e80-\u{3ffff}]/u;
const LETTER = /\p{L}/u;
/** Western letters where no Western word has them, as when a Central European text is read as one. */
const UNHEARD_OF = /ñ[^aeiouà-ü]|œ[clmnprw]|è[aeiouk]|[aeo]è|æ[aiou]|[ìù][a-z]|iø/i;
const ASCII_LETTER = /[a-z]/i;

const isUpper = (character: string): boolean => character !== character.toLowerCase();
const isLower = (character: string): boolean => character !== character.toUpperCase();

/** The verdict for whichever of the languages suits the text best. */
export function judge(text: string, languages: readonly Language[]): Verdict {
  const characters = [...text.replace(/\0+/g, '\0')];
  return languages
    .map((language) => judgeAs(characters, language))
    .reduce((best, each) => (each.likelihood > best.likelihood ? each : best));
}

function judgeAs(characters: readonly string[], language: Language): Verdict {
  let [likelihood, telling, odd] = [-(language.rarity ?? 0), 0, 0];
  characters.forEach((character, index) => {
    if (character < '\x80' && !BROKEN.test(character)) return void (likelihood -= COST.ascii);
    const [before = '', after = ''] = [characters[index - 1], characters[index + 1]];
    const { cost, isOdd } = weigh(character, before, after, language);
    likelihood -= cost;
    telling++;
    if (isOdd) odd++;
  });
  // A list of names mixes languages, and one odd character in a page is no nonsense.
  const makesSense = odd <= telling / 4 || odd <= characters.length / 20;
  return { script: language.script, likelihood, makesSense };
}

function weigh(
  character: string,
  before: string,
  after: string,
  language: Language,
): { cost: number; isOdd: boolean } {
  if (character === '\0') return { cost: COST.zero, isOdd: false };
  if (BROKEN.test(character)) return { cost: COST.broken, isOdd: true };
  if (SYMBOL.test(character)) {
    const splitsWord =
      LETTER.test(before) && (LETTER.test(after) || '¿¡£¥'.includes(character)) && !JOINER.test(character);
    return { cost: COST.symbol + (splitsWord ? COST.misplaced : 0), isOdd: splitsWord };
  }
  const chance = language.chanceOf(character.toLowerCase()) || language.chanceOf(character);
  const touchesAscii = ASCII_LETTER.test(before) || ASCII_LETTER.test(after);
  // Banks' files have these, in runs.
  if (language.script === 'euc-jp' && HALF_WIDTH.test(character)) {
    const isAlone = touchesAscii || !(HALF_WIDTH.test(before) || HALF_WIDTH.test(after));
    return { cost: isAlone ? COST.foreign : COST.halfWidth, isOdd: isAlone };
  }
  if (WIDE.test(character))
    return {
      cost: (chance ? -Math.log(chance) : COST.rareIdeograph) + (touchesAscii ? 3 : 0),
      isOdd: !chance,
    };

  // Latin accents sit among plain letters. Other alphabets keep to themselves, and to words of several letters.
  const isLatin = language.script === 'Latin';
  const isMisplaced =
    (isUpper(character) && isLower(before)) ||
    (isLatin
      ? (before > '\x7f' && after > '\x7f') || UNHEARD_OF.test(before + character + after)
      : touchesAscii);
  const isAlone = !LETTER.test(before) && !LETTER.test(after);
  const beginsCapitals = isUpper(character) && !isUpper(before);
  const isGuest = isLatin
    ? /\p{Script=Latin}/u.test(character) && touchesAscii
    : language.guests?.test(character);
  const cost =
    (chance ? -Math.log(chance) : COST.foreign) +
    (isMisplaced ? COST.misplaced : 0) +
    (isAlone ? 3 : 0) +
    (beginsCapitals ? 1.5 : isUpper(character) ? 0.5 : 0);
  return { cost, isOdd: isMisplaced || (!chance && !isGuest) };
}
