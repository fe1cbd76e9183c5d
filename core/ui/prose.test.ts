import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { DEFAULT_LIMITS } from '../limits.js';
import { createCatalog } from './catalog.js';
import { defineComponent } from './component.js';
import { createUiStream, type UiNode } from './stream.js';
import { placeOf } from './tree.js';

const catalog = createCatalog([
  defineComponent({ name: 'Hotel', description: 'A hotel', component: 'Hotel', props: { id: z.string() } }),
]);
const tree = (...ids: string[]) => JSON.stringify({ ui: ids.map((id) => ({ Hotel: { props: { id } } })) });
const fenced = (code: string, fence = '```') => `${fence}json\n${code}\n${fence}`;
const UNKNOWN = '{"ui":[{"Map":{"props":{}}}]}';

function start(limits = {}) {
  const warnings: string[] = [];
  const warn = ({ message }: { message: string }) => warnings.push(message);
  return { stream: createUiStream(catalog, { limits: { ...DEFAULT_LIMITS, ...limits }, warn }), warnings };
}

const outline = (nodes: readonly UiNode[]) =>
  nodes.map((node) => (node.kind === 'component' ? `<${node.props.id}>` : node.undrawable ? '?' : node.text));

/** Reads a text at once, a character at a time, and in two at every split. All must end the same. */
function play(text: string, limits = {}) {
  const { stream, warnings } = start(limits);
  const frames = Array.from({ length: text.length }, (_, at) => stream.update(text.slice(0, at + 1), false));
  const nodes = stream.update(text, true);
  for (let at = 0; at <= text.length; at++) {
    const split = start(limits).stream;
    split.update(text.slice(0, at), false);
    expect(JSON.stringify(split.update(text, true))).toBe(JSON.stringify(nodes));
  }
  return { frames, nodes, shown: outline(nodes), warnings, error: stream.error };
}

describe('prose and trees', () => {
  it.each([
    [`${tree('a')}\n\nShall I book it?`, ['<a>', 'Shall I book it?']],
    [`You sent {"id": 7}.\n${tree('a')}`, ['You sent {"id": 7}.', '<a>']],
    [`One: ${tree('a')} Two: ${tree('b', 'c')} Which?`, ['One:', '<a>', 'Two:', '<b>', '<c>', 'Which?']],
    [`${tree('a')},\n${tree('b')}`, ['<a>', '<b>']],
    [
      `Here:\n${fenced(tree('a'))}\nOr:\n${fenced(tree('b'), '~~~')}\nOK?`,
      ['Here:', '<a>', 'Or:', '<b>', 'OK?'],
    ],
    [`${fenced(`${tree('a')}\n${tree('b')}`)}\nOK?`, ['<a>', '<b>', 'OK?']],
    [`Here: \`\`\`json\n${tree('a')}\n\`\`\`\nOK?`, ['Here:', '<a>', 'OK?']],
    [`\`${tree('a')}\``, ['<a>']],
    [`${fenced('[1]')}\n${tree('a')}\n${fenced('[2]')}`, [fenced('[1]'), '<a>', fenced('[2]')]],
    [`Run \`ls\` ${tree('a')}`, ['Run `ls`', '<a>']],
    [`${fenced(`// a\n${tree('a')}\n// b`)}\nOK?`, ['```json\n// a', '<a>', '```\n// b\n```\nOK?']],
    [`Type {" and then ${tree('a')}`, ['Type {" and then', '<a>']],
    [`{"type":"Hotel","id":"a"} or [{"type":"Hotel","id":"b"}]?`, ['<a>', 'or', '<b>', '?']],
  ])('shows all of %j, in order', (text, expected) => {
    const { shown, warnings } = play(text);
    expect([shown, warnings]).toEqual([expected, []]);
  });

  it.each([
    fenced('{"compilerOptions":{"strict":true}}'),
    `${fenced('{"compilerOptions":{"strict":true}}')}\n\nPut that in tsconfig.json.`,
    'Set {"ui": {"theme": "dark"}} and restart.',
    '{"ui": {"theme": {"mode": "dark"}}} is the setting.',
    '{"ui":"dark"}',
    'Both: {"ui":["dark","light"]} and {"ui":[]}.',
    'The shape is {"ui":[…]}, always.',
    '[{"type":"Feature","id":1}]',
    `{"reply":${tree('a')}}`,
    `Send \`${tree('a')}\` to draw it.`,
    'It ends in {"a": [1, {"b',
    `Deep: ${'{"a":'.repeat(80)}`,
  ])('shows %j as prose', (text) => {
    const { shown, warnings, error } = play(text);
    expect([shown, warnings, error]).toEqual([[text], [], undefined]);
  });

  it.each([
    [`${tree('a').slice(0, -1)}\n\nShall I?`, ['<a>', 'Shall I?']],
    [`${tree('a').slice(0, -2)},\nnothing else is free.`, ['<a>', 'nothing else is free.']],
    [`${tree('a').slice(0, -2)},]} Shall I?`, ['<a>', 'Shall I?']],
    [`${tree('a')}]}\nShall I?`, ['<a>', 'Shall I?']],
    [`${fenced(tree('a').slice(0, -1))}\nShall I?`, ['<a>', 'Shall I?']],
    [`${tree('a').slice(0, -1)}${tree('b')}`, ['<a>', '<b>']],
  ])('goes on after the broken tree in %j', (text, expected) => expect(play(text).shown).toEqual(expected));

  it.each([
    [UNKNOWN, ['?']],
    [`Here:\n${fenced(UNKNOWN)}\nOK?`, ['Here:', '?', 'OK?']],
    [`${UNKNOWN}${tree('a')}`, ['?', '<a>']],
    [tree('abc').slice(0, -7), ['?']],
  ])('marks what cannot be drawn in %j', (text, expected) => expect(play(text).shown).toEqual(expected));

  it('streams a long sample of JSON before it has ended', () => {
    const sample = fenced(JSON.stringify({ names: Array(30).fill('name') }));
    expect(outline(play(sample).frames[150]!)).toEqual([sample.slice(0, 151)]);
  });

  it('counts the components of all trees against the limit', () => {
    const { shown, error } = play(`${tree('a', 'b')} and ${tree('c', 'd')} End.`, { maxUiNodes: 3 });
    expect([shown, error?.code]).toEqual([['<a>', '<b>', 'and', '<c>', 'End.'], 'limit']);
  });
});

it('loses no prose and no tree, and never shows a tree as text, wherever the reply is split', () => {
  const sentence = fc.constantFrom(
    ...['Shall I?', 'See [1] and {name}.', 'Use `a[0]`.', 'You sent {"id": 7}.', '東京 😀', 'He said "hi'],
    ...['{"ui": {"theme": "dark"}}', '[{"a":1}]', 'So {"a" is odd.', fenced('{"a":{"b":true}}')],
  );
  const prose = fc.array(sentence, { minLength: 1, maxLength: 2 }).map((each) => each.join('\n\n'));
  const drawn = fc.tuple(
    fc.array(fc.constantFrom('a', '}', '"'), { minLength: 1, maxLength: 2 }),
    fc.boolean(),
  );
  const stretches = fc.array(fc.tuple(fc.option(prose), drawn), { maxLength: 3 });
  fc.assert(
    fc.property(stretches, fc.option(prose), (pairs, last) => {
      const written = pairs.flatMap(([text, [ids, isFenced]]) => [
        text,
        isFenced ? fenced(tree(...ids)) : tree(...ids),
      ]);
      const expected = pairs.flatMap(([text, [ids]]) => [text, ...ids.map((id) => `<${id}>`)]);
      const { shown, frames, nodes } = play([...written, last].filter(Boolean).join('\n'));
      expect(shown).toEqual([...expected, last].filter(Boolean));
      expect(frames.flatMap(outline).join()).not.toContain('Hotel');
      expect(new Set(nodes.map(({ key }) => key)).size).toBe(nodes.length);
      expect(nodes.map(placeOf)).toEqual(nodes.map(placeOf).sort((a, b) => a - b));
    }),
    { seed: 15, numRuns: 120 },
  );
});
