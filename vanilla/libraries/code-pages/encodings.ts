import * as languages from './languages.js';
import type { Language } from './languages.js';

export interface Encoding {
  /** As `TextDecoder` knows it. */
  readonly name: string;
  /** chardet's other name for it. */
  readonly detectedAs?: string;
  readonly languages: readonly Language[];
  /** How much less likely it is than the most common ones, as a natural logarithm. */
  readonly rarity: number;
}

const { WESTERN, CENTRAL, TURKISH, BALTIC, VIETNAMESE, CYRILLIC, GREEK, HEBREW, ARABIC, THAI } = languages;
const { JAPANESE, SIMPLIFIED_CHINESE, TRADITIONAL_CHINESE, KOREAN } = languages;
const ALL = Object.values(languages).flat();

/** A sequence of UTF-8 seldom comes about by chance, whatever character it stands for. */
const ANY: Language = { script: 'Latin', chanceOf: () => 0.02 };

export const ENCODINGS: readonly Encoding[] = [
  { name: 'utf-8', languages: [ANY], rarity: 0 },
  { name: 'windows-1252', detectedAs: 'iso-8859-1', languages: WESTERN, rarity: 0 },
  { name: 'windows-1250', detectedAs: 'iso-8859-2', languages: CENTRAL, rarity: 1 },
  { name: 'windows-1251', languages: CYRILLIC, rarity: 0 },
  { name: 'windows-1253', detectedAs: 'iso-8859-7', languages: GREEK, rarity: 2 },
  { name: 'windows-1254', detectedAs: 'iso-8859-9', languages: TURKISH, rarity: 1 },
  { name: 'windows-1255', detectedAs: 'iso-8859-8', languages: HEBREW, rarity: 2 },
  { name: 'windows-1256', languages: ARABIC, rarity: 2 },
  { name: 'windows-1257', languages: BALTIC, rarity: 3 },
  { name: 'windows-1258', languages: VIETNAMESE, rarity: 4 },
  { name: 'windows-874', languages: THAI, rarity: 2 },
  { name: 'shift_jis', languages: [JAPANESE], rarity: 0 },
  { name: 'euc-jp', languages: [JAPANESE], rarity: 1 },
  { name: 'gbk', detectedAs: 'gb18030', languages: [SIMPLIFIED_CHINESE], rarity: 0 },
  { name: 'big5', languages: [TRADITIONAL_CHINESE], rarity: 0 },
  { name: 'euc-kr', languages: [KOREAN], rarity: 0 },
  { name: 'iso-8859-2', languages: CENTRAL, rarity: 3 },
  { name: 'iso-8859-5', languages: CYRILLIC, rarity: 5 },
  { name: 'iso-8859-7', languages: GREEK, rarity: 4 },
  { name: 'iso-8859-15', detectedAs: 'iso-8859-1', languages: WESTERN, rarity: 3 },
  { name: 'koi8-u', detectedAs: 'koi8-r', languages: CYRILLIC, rarity: 3 },
  { name: 'ibm866', languages: CYRILLIC, rarity: 3 },
  { name: 'ibm850', languages: WESTERN, rarity: 3 },
  { name: 'macintosh', languages: WESTERN, rarity: 3 },
  { name: 'utf-16le', languages: ALL, rarity: 3 },
  { name: 'utf-16be', languages: ALL, rarity: 4 },
];
