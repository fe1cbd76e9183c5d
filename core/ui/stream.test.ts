import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { DEFAULT_LIMITS } from '../limits.js';
import { streaming } from '../schema/streaming.js';
import { createCatalog } from './catalog.js';
import { defineComponent } from './component.js';
import { createUiStream, type UiElement, type UiNode } from './stream.js';

const define = (name: string, props = {}, children?: any) =>
  defineComponent({ name, description: name, component: name, props, children });

let checks = 0;
const id = z.string().refine((text) => (checks++, text !== 'bad'));
const row = z.object({ id, text: streaming(z.string()), size: z.number().default(1) });
const catalog = createCatalog([
  define('Card', { title: streaming(z.string()), tone: z.enum(['calm']).optional() }, 'any'),
  define('Light', { id, level: z.number().default(50) }),
  define('Note', {}, 'text'),
  define('Tabs', {}, [define('Tab')]),
  define('Table', { rows: streaming(z.array(row)) }),
  define('Tags', { tags: z.array(z.string()) }),
  define('Links', { urls: streaming(z.array(z.httpUrl()).min(2)) }),
  define('Person', { who: streaming(z.object({ name: streaming(z.string()), age: z.number() })) }),
]);

function start(limits = {}) {
  const warnings: string[] = [];
  const warn = ({ message }: { message: string }) => warnings.push(message);
  return { stream: createUiStream(catalog, { limits: { ...DEFAULT_LIMITS, ...limits }, warn }), warnings };
}

/** Feeds a text a character at a time, checks the end against reading it at once, and gives each change. */
function play(text: string, limits = {}) {
  const { stream, warnings } = start(limits);
  const frames = [...new Set(Array.from(text, (_, at) => stream.update(text.slice(0, at + 1), false)))];
  const nodes = stream.update(text, true);
  expect(nodes).toEqual(start(limits).stream.update(text, true));
  return {
    frames: frames.filter((frame) => frame.length) as UiElement[][],
    nodes,
    warnings,
    error: stream.error,
  };
}

const node = (name: string, props = {}, children?: unknown) => ({ [name]: { props, children } });
const wire = (...ui: unknown[]) => JSON.stringify({ ui });
const outline = (nodes: readonly UiNode[]): unknown[] =>
  nodes.map((each) =>
    each.kind === 'text' ? each.text : [each.name, each.props, ...outline(each.children)],
  );
const propsOver = (text: string) => play(text).frames.map(([first]) => first!.ready && first!.props);
const flatten = (nodes: readonly UiNode[]): UiNode[] =>
  nodes.flatMap((each) => [each, ...(each.kind === 'text' ? [] : flatten(each.children))]);

describe('formats', () => {
  const tree = wire(node('Card', { title: 'A', tone: null }, [node('Note', {}, 'Hi')]));
  it.each([
    tree,
    `\`\`\`json\n${tree}\n\`\`\``,
    `\uFEFF${tree}\n`,
    wire(node('Card', { title: 'A' }, [node('Note', { children: 'Hi' })])),
    '{"type":"Card","title":"A","children":[{"children":"Hi","type":"Note"}]}',
    '[{"type":"Card","props":{"title":"A"},"children":{"type":"Note","children":["Hi"]}}]',
    '{"ui":[{"Card":{"children":[{"Note":{"children":"Hi"}}],"props":{"title":"A"}}}]}',
    JSON.stringify({ ui: JSON.stringify(JSON.parse(tree).ui) }),
  ])('reads %j', (text) => {
    const { nodes, warnings, frames } = play(text);
    expect(outline(nodes)).toEqual([['Card', { title: 'A' }, ['Note', {}, 'Hi']]]);
    expect(warnings).toEqual([]);
    expect(frames.flat().every(({ kind }) => kind === 'component')).toBe(true);
  });

  it.each([
    'Sorry, no.',
    '3 lights [see docs](x) {name}',
    '"Hi" [1]',
    'Use\n```json\n{"type":"module"}\n```',
    '{"answer":1}',
  ])('shows %j as text', (text) => expect(outline(play(text).nodes)).toEqual([text]));

  it('streams prose, and keeps a sentence that comes before the tree', () => {
    const { frames, nodes } = play(`Hi:\n\`\`\`json\n${wire(node('Tabs'))}`);
    expect(frames.map(outline)).toEqual([['H'], ['Hi'], ['Hi:'], outline(nodes)]);
    expect(outline(nodes)).toEqual(['Hi:', ['Tabs', {}]]);
  });
});

describe('mounting', () => {
  it('waits for the props that do not stream, optional ones included', () => {
    expect(propsOver(wire(node('Light', { id: 'ab', level: 20 })))).toEqual([false, { id: 'ab', level: 20 }]);
    expect(propsOver(wire(node('Light', { id: 'ab' })))).toEqual([false, { id: 'ab', level: 50 }]);
  });

  it('mounts once content begins, and takes an optional prop that comes late', () => {
    expect(propsOver(wire(node('Card', { title: 'a', tone: 'calm' })))).toEqual([
      false,
      { title: '' },
      { title: 'a' },
      { title: 'a', tone: 'calm' },
    ]);
  });

  it('shows an item only with its required fields, even in an encoded array', () => {
    const rows = [{ id: 'ab', text: 'x', size: null, extra: 1 }];
    for (const given of [rows, JSON.stringify(rows)])
      expect(propsOver(wire(node('Table', { rows: given })))).toEqual([
        { rows: [] },
        { rows: [{ id: 'ab', text: '', size: 1 }] },
        { rows: [{ id: 'ab', text: 'x', size: 1 }] },
      ]);
    expect(propsOver(wire(node('Tags', { tags: '["a"]' })))).toEqual([false, { tags: ['a'] }]);
  });

  it('grows a marked object member by member', () => {
    expect(propsOver(wire(node('Person', { who: { name: 'A', age: 30 } })))).toEqual([
      { who: { name: '' } },
      { who: { name: 'A' } },
      { who: { name: 'A', age: 30 } },
    ]);
  });

  it('never shows an invalid item, and keeps the others', () => {
    const [a, b] = ['https://a.example', 'https://b.example'];
    expect(propsOver(wire(node('Links', { urls: [a, 'javascript:x', b] })))).toEqual([
      { urls: [] },
      { urls: [a] },
      { urls: [a, b] },
    ]);
  });

  it('keeps what mounted when the text is cut off or breaks, and drops the rest', () => {
    const text = '{"ui":[{"Card":{"props":{"title":"A"},"children":[{"Light":{"props":{"id":"k';
    expect(outline(play(text).nodes)).toEqual([['Card', { title: 'A' }]]);
    const broken = play(`${text}\\q more`);
    expect(outline(broken.nodes)).toEqual([['Card', { title: 'A' }]]);
    expect(broken.warnings).toEqual([expect.stringContaining('Unexpected')]);
    for (const cut of ['{', '{"u', '{"ui":[{"Li']) expect(play(cut).nodes).toEqual([]);
  });

  it('starts over on a text that is no continuation', () => {
    const { stream } = start();
    stream.update(wire(node('Tabs')), true);
    expect(outline(stream.update(wire(node('Note', {}, 'B')), true))).toEqual([['Note', {}, 'B']]);
  });
});

describe('the allow-list', () => {
  it.each([
    [node('Evil', {}, [node('Tabs')]), [], 'unknown component "Evil"'],
    [node('constructor'), [], 'unknown component'],
    [7, [], 'no component'],
    [node('Tab'), [], 'Tab is not allowed at the top'],
    [node('Light', { id: 'bad' }), [], 'prop "id" of Light is invalid'],
    [node('Light'), [], 'lacks its prop "id"'],
    [
      node('Light', { id: 'a', level: 'high' }),
      [['Light', { id: 'a', level: 50 }]],
      '"level" of Light is invalid',
    ],
    [node('Tabs', { onClick: 'x' }), [['Tabs', {}]], 'no prop "onClick"'],
    [
      node('Tabs', {}, [node('Note'), node('Tab')]),
      [['Tabs', {}, ['Tab', {}]]],
      'Note is not allowed in Tabs',
    ],
    [node('Tags', { tags: [] }, 'Hi'), [['Tags', { tags: [] }]], 'Text is not allowed in Tags'],
  ])('leaves out what is wrong in %j, with one warning', (bad, kept, warning) => {
    const { nodes, warnings } = play(wire(bad, node('Note')));
    expect(outline(nodes)).toEqual([...kept, ['Note', {}]]);
    expect(warnings).toEqual([expect.stringContaining(warning)]);
  });

  it.each([wire(node('Evil')), wire(node('Light')), wire(node('Evil')).slice(0, -1), '{"ui":[oops]}'])(
    'shows %j as written, since none of it can be drawn',
    (text) => {
      const { frames, nodes } = play(text);
      expect(nodes).toMatchObject([{ text, undrawable: true }]);
      expect(frames.flat().filter((each: UiNode) => each.kind === 'text' && !each.undrawable)).toEqual([]);
    },
  );

  it('adds no text to a tree that is empty on purpose', () => {
    expect(play(wire()).nodes).toEqual([]);
  });

  it('stops at its limits, and keeps the nodes so far', () => {
    const many = play(wire(...Array(5).fill(node('Tabs'))), { maxUiNodes: 3 });
    expect([many.nodes.length, many.error?.code]).toEqual([3, 'limit']);
    const deep = play(wire(node('Tabs', {}, [node('Tab')])), { maxJsonDepth: 5 });
    expect([outline(deep.nodes), deep.error?.code]).toEqual([[['Tabs', {}]], 'limit']);
  });
});

describe('cost', () => {
  it('changes only the path that a token lands in', () => {
    const text = wire(node('Card', { title: 'A' }, [node('Light', { id: 'a' }), node('Note', {}, 'xy')]));
    const [before, after] = play(text)
      .frames.slice(-2)
      .map(([card]) => card!);
    expect(after).not.toBe(before);
    expect(after!.props).toBe(before!.props);
    expect(after!.children[0]).toBe(before!.children[0]);
  });

  it('does not check finished parts again', () => {
    const rows = Array(20).fill({ id: 'a', text: 'some text' });
    const text = wire(...Array(20).fill(node('Light', { id: 'a' })), node('Table', { rows }));
    const { stream } = start();
    checks = 0;
    for (let at = 0; at <= text.length; at++) stream.update(text.slice(0, at), false);
    // A light once; a row as each of its two fields ends, as it ends, and in the whole prop.
    expect(checks).toBe(20 + 20 * 4);
  });
});

it('gives the same tree under any chunking, and never takes a mounted node away', () => {
  const word = fc.string({ maxLength: 4, unit: 'grapheme' });
  const shuffled = (record: object) =>
    fc.boolean().map((reverse) => (reverse ? Object.fromEntries(Object.entries(record).reverse()) : record));
  const element = (
    name: string,
    props: fc.Arbitrary<object>,
    children: fc.Arbitrary<unknown> = fc.constant(undefined),
  ) =>
    fc.tuple(props.chain(shuffled), children).chain(([props, children]) =>
      fc.oneof(
        shuffled({ props, children }).map((body) => ({ [name]: body })),
        shuffled({ type: name, ...props, children }),
      ),
    );
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      element('Light', fc.record({ id: word, level: fc.option(fc.nat()) })),
      element('Note', fc.constant({}), word),
      element('Evil', fc.constant({})),
      element(
        'Table',
        fc.record({ rows: fc.array(fc.record({ id: word, text: word }).chain(shuffled), { maxLength: 3 }) }),
      ),
      element(
        'Card',
        fc.record({ title: word, tone: fc.constantFrom('calm', null, 'loud') }),
        fc.array(tie('tree'), { maxLength: 3 }),
      ),
    ),
  }));

  fc.assert(
    fc.property(
      fc.array(tree, { maxLength: 3 }),
      fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1 }),
      (ui, sizes) => {
        const text = wire(...ui);
        const { stream } = start();
        let mounted: string[] = [];
        for (let at = 0, step = 0; at < text.length;) {
          const nodes = stream.update(text.slice(0, (at += sizes[step++ % sizes.length]!)), false);
          const keys = flatten(nodes).flatMap((each) =>
            each.kind === 'text' || each.ready ? [each.key] : [],
          );
          expect(keys).toEqual(expect.arrayContaining(mounted));
          expect(new Set(keys).size).toBe(keys.length);
          mounted = keys;
        }
        expect(stream.update(text, true)).toEqual(start().stream.update(text, true));
      },
    ),
    { seed: 6, numRuns: 300 },
  );
});
