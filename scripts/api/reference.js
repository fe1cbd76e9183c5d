// The manual's API reference: a page for each entry, from the TSDoc.
import Slugger from 'github-slugger';
import ts from 'typescript';
import { print } from './print.js';

const FOLDER = 'docs/api';
const NOTE = '<!-- Generated from the TSDoc by `npm run check:api -- --update`. -->';

const fileOf = (entry) => `${entry.replaceAll('/', '-')}.md`;
const fence = (language, code) => `\`\`\`${language}\n${code}\n\`\`\``;
const paragraphs = (...parts) => parts.flat().filter(Boolean).join('\n\n');

/** An entry's declarations under their headings, in the page's order. */
function sectionsOf({ exports, hidden }) {
  const own = exports.filter(({ from }) => !from);
  return [
    ['Functions, classes and values', own.filter(({ isType }) => !isType)],
    ['Types', own.filter(({ isType }) => isType)],
    ['Types that are not exported', hidden],
  ].filter(([, items]) => items.length);
}

/** By symbol, where its section is. Names that differ only in case get the anchors that GitHub gives them. */
function placesOf(entries) {
  const places = new Map();
  for (const entry of entries) {
    const slugger = new Slugger();
    slugger.slug(entry.name);
    for (const [heading, items] of sectionsOf(entry)) {
      slugger.slug(heading);
      for (const { name, symbol } of items) places.set(symbol, `${fileOf(entry.name)}#${slugger.slug(name)}`);
    }
  }
  return places;
}

const isOfAngular = (member) => /^(ɵ|ngAcceptInputType_)/.test(member.name?.text ?? '');
const isProtected = (member) => ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Protected;

/** Angular's compiler keeps it as the second argument of the type of `ɵcmp` or `ɵdir`. */
const selectorOf = ([{ members = [] }]) =>
  members.find(({ name }) => /^ɵ(cmp|dir)$/.test(name?.text))?.type.typeArguments[1].literal?.text;

function printTag({ name, text }, entry) {
  if (name === 'param') return text.replace(/^\S+/, '`$&`:');
  if (name !== 'example') return `**${name[0].toUpperCase()}${name.slice(1)}:** ${text}`;
  return fence(entry === 'heddle/react' ? 'tsx' : text.startsWith('<') ? 'html' : 'ts', text);
}

function printItem({ name, summary, tags, statements, uses }, entry, link) {
  const omits = (member) => isOfAngular(member) || isProtected(member);
  const declaration = statements
    .map((statement) => print(statement, { hasComments: true, omits }))
    .join('\n');
  const selector = selectorOf(statements);
  const shown = uses.filter((symbol) => new RegExp(`\\b${symbol.name}\\b`).test(declaration));
  return paragraphs(
    `### ${name}`,
    summary,
    tags.map((tag) => printTag(tag, entry)),
    selector && `Selector: \`${selector}\``,
    fence('ts', declaration),
    shown.length && `See ${shown.map((symbol) => link({ name: symbol.name, symbol })).join(', ')}.`,
  );
}

function printPage(entry, link) {
  const passedOn = entry.exports.filter(({ from }) => from);
  return paragraphs(
    NOTE,
    `# ${entry.name}`,
    'Part of the [API reference](README.md).',
    passedOn.length && `It also exports ${passedOn.map(link).join(', ')}.`,
    sectionsOf(entry).map(([heading, items]) =>
      paragraphs(
        `## ${heading}`,
        items.map((item) => printItem(item, entry.name, link)),
      ),
    ),
  );
}

const printIndex = (entries, link) =>
  paragraphs(
    NOTE,
    '# API reference',
    'Every function, class and value, by the entry that exports it. Each page goes on to their types.',
    entries.map(({ name, exports }) =>
      paragraphs(
        `## [${name}](${fileOf(name)})`,
        exports
          .filter(({ isType }) => !isType)
          .map(link)
          .join(', ') || 'It has only types.',
      ),
    ),
  );

/** Gives each page's text, by its path. */
export function referenceOf(entries) {
  const places = placesOf(entries);
  const link = ({ name, symbol, from }) =>
    places.has(symbol) ? `[\`${name}\`](${places.get(symbol)})` : `\`${name}\` from \`${from}\``;
  const pages = entries.map((entry) => [fileOf(entry.name), printPage(entry, link)]);
  return Object.fromEntries(
    [['README.md', printIndex(entries, link)], ...pages].map(([file, text]) => [
      `${FOLDER}/${file}`,
      `${text}\n`,
    ]),
  );
}
