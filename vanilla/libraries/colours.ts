import { SugarHigh, tokenize } from 'sugar-high/core';
import { lang, languages } from 'sugar-high/lang';

/** A run of code, with the CSS colour that it takes, if any. */
export type Coloured = readonly [text: string, colour?: string];

/** More than this at once, or a longer line, stays plain. */
const MAX_LENGTH = 200_000;
const MAX_LINE_LENGTH = 2000;

const colourOf = (name: string, light: string, dark: string): string =>
  `var(--heddle-code-${name}, light-dark(${light}, ${dark}))`;

const NAME = colourOf('name', '#1554ad', '#8cc2ff');
const COLOURS: Partial<Record<string, string>> = {
  keyword: colourOf('keyword', '#a3238e', '#f2a3e3'),
  string: colourOf('string', '#176b38', '#8fdba7'),
  class: colourOf('value', '#9a4a07', '#f7bb7c'),
  comment: colourOf('comment', '#616774', '#9ba2b1'),
  property: NAME,
  entity: NAME,
};
const CHANGES: Partial<Record<string, string>> = {
  '+': COLOURS.string,
  '-': colourOf('removed', '#b42318', '#fda29b'),
  '@': NAME,
};

/** Languages that read enough like one that is known. */
const KIN: Partial<Record<string, string>> = Object.fromEntries(
  Object.entries({
    javascript: 'mjs cjs',
    json: 'json5 jsonl',
    shell: 'fish shellscript makefile make env dotenv',
    sql: 'mysql postgres postgresql plsql sqlite tsql',
    cpp: 'h hpp objc objective-c cuda arduino',
    java: 'scala groovy gradle dart',
    css: 'less sass',
    html: 'svg xhtml',
    toml: 'ini conf cfg properties',
    python: 'r julia gdscript',
    ruby: 'perl elixir',
  }).flatMap(([known, names]) => names.split(' ').map((name) => [name, known])),
);

/** Splits code into runs of one colour. Gives nothing for a language that is not known. */
export function colour(code: string, language: string): Coloured[] | undefined {
  const name = language.toLowerCase().replace(/[:{].*/, '');
  const id = lang(name) ?? (Object.hasOwn(KIN, name) ? KIN[name] : undefined);
  if (!id || code.length > MAX_LENGTH) return undefined;
  const lines = code.split(/(?<=\n)/);
  if (lines.some(({ length }) => length > MAX_LINE_LENGTH)) return undefined;
  if (id === 'diff')
    return lines.flatMap((line) => line.split(/(\n)/).map((text) => [text, CHANGES[text[0] ?? '']] as const));
  const tokens = tokenize(code, languages.find((each) => each.id === id)!.config);
  // Colours are never worth a changed character.
  if (tokens.map(([, text]) => text).join('') !== code) return undefined;
  return tokens.map(([type, text]) => [text, COLOURS[SugarHigh.TokenTypes[type]!]]);
}
