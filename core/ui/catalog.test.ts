import { Ajv2020 } from 'ajv/dist/2020.js';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { streaming } from '../schema/streaming.js';
import { createCatalog } from './catalog.js';
import { defineComponent } from './component.js';
import { compilePrompt } from './prompt.js';

const define = (name: string, rest: Partial<Parameters<typeof defineComponent>[0]> = {}) =>
  defineComponent({ name, description: `A ${name}`, component: () => name, ...rest });

const components = () => [
  define('Card', {
    props: { title: streaming(z.string()), tone: z.enum(['calm']).optional() },
    children: 'any',
  }),
  define('Light', { props: z.object({ lightId: z.string() }) }),
  define('Note', { children: 'text' }),
  define('Tabs', { children: [define('Tab')] }),
  define('Chart', {
    props: { max: z.number(), on: z.boolean(), points: z.array(z.object({ x: z.string() })) },
  }),
];
const catalog = createCatalog(components());
const accepts = (value: unknown, { schema } = catalog) =>
  new Ajv2020({ strict: false }).validate(schema, value);

describe('defineComponent', () => {
  it.each([
    [{ name: 'my card' }, 'a name'],
    [{ description: undefined }, 'a description'],
    [{ component: undefined }, 'a component'],
    [{ props: { a: 'string' } }, 'its prop "a"'],
    [{ props: z.string() }, 'a schema for each prop'],
    [{ props: { children: z.string() } }, 'the option `children`'],
    [{ children: 'all' }, 'as its children'],
    [{ children: [undefined] }, 'as its children'],
  ])('refuses a bad definition (%#)', (rest, message) => {
    expect(() => define('Card', rest as never)).toThrow(message);
  });
});

describe('createCatalog', () => {
  it('describes the wire format and nothing else', () => {
    const tab = { Tab: { props: {} } };
    const card = (...children: unknown[]) => ({ Card: { props: { title: 'A', tone: null }, children } });
    expect(accepts({ ui: [card(card(), { Tabs: { props: {}, children: [tab] } })] })).toBe(true);
    for (const node of [
      tab,
      { Evil: {} },
      { Light: { props: {} } },
      { Tabs: { props: {}, children: [card()] } },
    ])
      expect(accepts({ ui: [node] })).toBe(false);
  });

  it('meets the strict rules, with streaming props last', () => {
    const text = JSON.stringify(catalog.schema, (_, node) => {
      if (node?.type === 'object')
        expect([node.additionalProperties, node.required]).toEqual([false, Object.keys(node.properties)]);
      if (node?.$ref) expect(Object.keys(node)).toEqual(['$ref']);
      return node;
    });
    expect(text).toContain('"required":["tone","title"]');
    expect(text).not.toContain('streaming');
  });

  it('keeps recursive props apart', () => {
    const recursive = (leaf: z.ZodType) => {
      const node: z.ZodType = z.object({ leaf, more: z.lazy(() => z.array(node)) });
      return node;
    };
    const trees = createCatalog([
      define('Trees', { props: { a: recursive(z.string()), b: z.array(recursive(z.number())) } }),
    ]);
    const tree = (leaf: unknown, inner = leaf) => ({ leaf, more: [{ leaf: inner, more: [] }] });
    expect(accepts({ ui: [{ Trees: { props: { a: tree('x'), b: [tree(1)] } } }] }, trees)).toBe(true);
    expect(accepts({ ui: [{ Trees: { props: { a: tree('x', 1), b: [] } } }] }, trees)).toBe(false);
  });

  it('has a signature that ignores views and nothing else', () => {
    const signature = (rest = {}) =>
      createCatalog([define('A', { props: { a: z.string() }, ...rest })]).signature;
    expect(createCatalog(components()).signature).toBe(catalog.signature);
    const variants = [{}, { description: 'B' }, { children: 'any' }, { props: { a: streaming(z.string()) } }];
    expect(new Set(variants.map(signature)).size).toBe(4);
  });

  it('finds components that are only children', () => {
    expect([catalog.get('Tab')?.name, catalog.get('constructor')]).toEqual(['Tab', undefined]);
  });

  it('refuses a clash of names, and names a prop that no model can be given', () => {
    expect(() => createCatalog([define('A'), define('A', { children: 'any' })])).toThrow('named "A"');
    expect(() => createCatalog([define('A', { props: { at: z.date() } })])).toThrow('A.props.at');
    expect(() => createCatalog([define('A', { props: { any: z.any() } })])).toThrow('express A.props.any');
  });
});

describe('compilePrompt', () => {
  it.each(['</ui>', '<ui>'])('turns examples closed with %s into the wire format', (closing) => {
    const example = `<ui>\n <Card title="Bedroom"><Light lightId="12" /></Card>\n${closing}`;
    const wire =
      '{"ui":[{"Card":{"props":{"title":"Bedroom","tone":null},"children":[{"Light":{"props":{"lightId":"12"}}}]}}]}';
    expect(compilePrompt(`Use <ui> so: ${example} or ${example}.`, catalog)).toBe(
      `Use <ui> so: ${wire} or ${wire}.`,
    );
    expect(accepts(JSON.parse(wire))).toBe(true);
  });

  it('reads values by their schema, JSON in braces, and text', () => {
    const prompt = `<ui><!-- two --><Chart max='20' on points={[{"x":"}>"}]}/><Note>1 < 2 &amp; <b></Note></ui>`;
    expect(JSON.parse(compilePrompt(prompt, catalog)).ui).toEqual([
      { Chart: { props: { max: 20, on: true, points: [{ x: '}>' }] } } },
      { Note: { props: {}, children: '1 < 2 & <b>' } },
    ]);
  });

  it.each([
    ['<Crad />', 'Did you mean "Card"?'],
    ['<Spreadsheet />', 'Use one of: Card, Light'],
    ['<Light lightid="a" />', 'Did you mean "lightId"?'],
    ['<Light />', 'lacks its prop "lightId"'],
    ['<Light lightId={1} />', 'the prop "lightId" of <Light> is invalid'],
    ['<Light lightId={id} />', 'is not JSON'],
    ['<Light lightId=a />', 'is malformed'],
    ['<Tabs><Note /></Tabs>', '<Note> is not allowed in <Tabs>'],
    ['<Tabs>Hello</Tabs>', 'cannot hold the text'],
    ['<Tabs>', '<Tabs> is not closed'],
  ])('refuses %s', (example, message) => {
    expect(() => compilePrompt(`<ui>${example}</ui>`, catalog)).toThrow(
      expect.objectContaining({ code: 'invalid', message: expect.stringContaining(message) }),
    );
  });
});
