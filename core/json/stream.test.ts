import { existsSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { Allow, parse as parsePartial } from 'partial-json';
import { describe, expect, it } from 'vitest';
import { createJsonStream } from './stream.js';

const CORPUS = '../shared/corpus/json/valid.json';
if (!existsSync(CORPUS)) console.warn(`Skipping the JSON corpus: ${CORPUS} is absent.`);

function parse(chunks: Iterable<string>, options?: { maxDepth: number }) {
  const json = createJsonStream(options);
  const values: unknown[] = [];
  for (const chunk of chunks) {
    json.push(chunk);
    values.push(json.value);
  }
  json.end();
  return { value: json.value, error: json.error, done: json.done, values };
}

function grew(before: any, after: any): boolean {
  if (before === undefined) return true;
  if (typeof before === 'string') return typeof after === 'string' && after.startsWith(before);
  if (typeof before !== 'object' || !before) return Object.is(before, after);
  return Object.keys(before).every((key) => Object.hasOwn(after, key) && grew(before[key], after[key]));
}

const chunked = fc
  .tuple(
    fc.jsonValue({ stringUnit: 'binary' }),
    fc.constantFrom(0, 2),
    fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 }),
  )
  .map(([value, indent, sizes]) => {
    const text = JSON.stringify(value, null, indent);
    const chunks: string[] = [];
    for (let at = 0; at < text.length; at += chunks.at(-1)!.length)
      chunks.push(text.slice(at, at + sizes[chunks.length % sizes.length]!));
    return { text, chunks };
  });

describe('createJsonStream', () => {
  it.skipIf(!existsSync(CORPUS))('parses the corpus at every split', () => {
    const texts = Object.values<string>(JSON.parse(readFileSync(CORPUS, 'utf8')));
    expect(texts).toHaveLength(95);
    for (const text of texts) {
      const expected = { value: JSON.parse(text), error: undefined, done: true, values: expect.anything() };
      expect(parse(text.split('')), text).toEqual(expected);
      for (let at = 0; at <= text.length; at++)
        expect(parse([text.slice(0, at), text.slice(at)]), text).toEqual(expected);
    }
  });

  it('equals JSON.parse under any chunking, only ever grows, and never mutates', () => {
    fc.assert(
      fc.property(chunked, ({ text, chunks }) => {
        const { value, error, values } = parse(chunks);
        expect(error).toBeUndefined();
        expect(JSON.stringify(value)).toBe(JSON.stringify(JSON.parse(text)));
        values.forEach((earlier, index) => {
          expect(grew(earlier, index + 1 < values.length ? values[index + 1] : value)).toBe(true);
          const fresh = parse([chunks.slice(0, index + 1).join('')]).values[0];
          expect(JSON.stringify(earlier)).toBe(JSON.stringify(fresh));
        });
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it('agrees with partial-json on every prefix', () => {
    const word = fc.stringMatching(/^[a-z]{0,6}$/);
    const leaf = fc.oneof(word, fc.boolean(), fc.constant(null));
    const document = fc.dictionary(word, fc.oneof(leaf, fc.array(leaf), fc.dictionary(word, leaf)));
    fc.assert(
      fc.property(document, (value) => {
        const text = JSON.stringify(value);
        parse(text).values.forEach((partial, index) =>
          expect(partial).toEqual(parsePartial(text.slice(0, index + 1), Allow.STR | Allow.COLLECTION)),
        );
      }),
      { seed: 2, numRuns: 60 },
    );
  });

  it('accepts a damaged array only if JSON.parse accepts what it read', () => {
    const token = fc.constantFrom(...'[ ] { } , : "a" 1 - 0 .5 e true nul "\\x"'.split(' '));
    fc.assert(
      fc.property(fc.array(token, { maxLength: 6 }), (tokens) => {
        const json = createJsonStream();
        let text = '';
        for (const next of ['[', ...tokens, ']']) {
          if (!json.done) text += next;
          json.push(next);
        }
        if (json.done) expect(json.value).toEqual(JSON.parse(text));
        else expect(() => JSON.parse(text)).toThrow();
      }),
      { seed: 3, numRuns: 2000 },
    );
  });

  it('keeps the references of what did not change', () => {
    const [first, second, third, fourth] = parse(['{"a":{"b":[1]},"c":["x', 'y', '"], "d', '":12'])
      .values as any[];
    expect(first).toEqual({ a: { b: [1] }, c: ['x'] });
    expect(second.a).toBe(first.a);
    expect(third).toBe(second);
    expect(fourth).toBe(second);
  });

  it('says which values are still open', () => {
    const json = createJsonStream();
    const paths = [' ', '{"a', '":[1,"x', '"', ']', '}'].map((chunk) => (json.push(chunk), json.openPath));
    expect(paths).toEqual([undefined, [], ['a', 1], ['a'], [], undefined]);
    expect(json.done).toBe(true);
  });

  it.each(['"a\\uD83D\\uDE00"', '"a😀"'])('never shows half a character of %s', (text) => {
    expect(new Set(parse(text.split('')).values)).toEqual(new Set(['', 'a', 'a😀']));
  });

  it('shows a number once it is final', () => {
    expect(parse(['[-', '1e', '+2', '3', ']']).values).toEqual([[], [], [], [], [-1e23]]);
  });

  it.each([
    ['```json\n{"a":1}\n```', { a: 1 }],
    ['\uFEFF{"a":1}', { a: 1 }],
    ['the result: {"a":1}', { a: 1 }],
    ['now [1]', [1]],
    ['true story: [1]', [1]],
    ['3 lights are on: {"a":1}', { a: 1 }],
    ['- a "list" of one: [1]', [1]],
    ['"Kitchen" is on: {"a":1}', { a: 1 }],
    ['See [the docs] and {name}: {"a":1}', { a: 1 }],
    ['{"a":1} {"b":2}', { a: 1 }],
    ['"a" {"b":2}', 'a'],
    ['1 2', 1],
    ['It is\n```json\n42\n```', 42],
    ['```json\n"a"\n```', 'a'],
    ['{"a":"x\ny"}', { a: 'x\ny' }],
  ])('finds the first value in %j', (text, value) => {
    for (const chunks of [[text], text]) {
      const result = parse(chunks);
      expect([result.value, result.error]).toEqual([value, undefined]);
    }
  });

  it.each([
    ['', 'incomplete', undefined],
    ['{"a":[1,2', 'incomplete', { a: [1] }],
    ['{"a":"x\\u00', 'incomplete', { a: 'x' }],
    ['3 lights are on', 'invalid', undefined],
    ['{"a":1,oops}', 'invalid', { a: 1 }],
    ['["x\\q"]', 'invalid', ['x']],
    ['[01]', 'invalid', []],
  ])('reports %j as %s and keeps the value so far', (text, code, value) => {
    for (const chunks of [[text], text]) {
      const result = parse(chunks);
      expect([result.error?.code, result.value, result.done]).toEqual([code, value, false]);
    }
  });

  it('limits depth, and needs no stack for it', () => {
    expect(parse(['[[[1]]]'], { maxDepth: 2 })).toMatchObject({ value: [[]], error: { code: 'limit' } });
    expect(parse(['['.repeat(129)]).error?.code).toBe('limit');
    expect(parse(['['.repeat(50_000), ']'.repeat(50_000)], { maxDepth: Infinity }).done).toBe(true);
  });

  it('keeps __proto__ as an ordinary key', () => {
    const { value } = parse('{"__proto__":{"polluted":"yes"},"a":1}');
    expect(Object.keys(value as object)).toEqual(['__proto__', 'a']);
    expect((value as any).polluted).toBeUndefined();
  });
});
