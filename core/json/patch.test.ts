import { existsSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { diff, share } from './diff.js';
import { applyLenientPatch, applyPatch, PatchedDocument } from './patch.js';

const CORPUS = '../shared/corpus/json-patch';
if (!existsSync(CORPUS)) console.warn(`Skipping the JSON Patch corpus: ${CORPUS} is absent.`);

const frozen = (text: string) => JSON.parse(text, (_, value) => Object.freeze(value));
const invalid = expect.objectContaining({ code: 'invalid' });

describe('applyPatch', () => {
  it.skipIf(!existsSync(CORPUS))('passes the RFC 6902 corpus without mutating', () => {
    const cases = ['tests', 'spec_tests']
      .flatMap((file) => frozen(readFileSync(`${CORPUS}/${file}.json`, 'utf8')))
      .filter((test) => !test.disabled);
    expect(cases).toHaveLength(108);
    for (const { doc, patch, expected, error, comment } of cases) {
      if (error) expect(() => applyPatch(doc, patch), error).toThrow(invalid);
      else expect(applyPatch(doc, patch), comment).toEqual(expected);
    }
  });

  it('shares what it does not touch, and copies a container once', () => {
    let copies = 0;
    const counted = new Proxy({}, { ownKeys: () => (copies++, []) });
    const document = { counted, other: [1] };
    const next = applyPatch(
      document,
      ['a', 'b', 'c'].map((key) => ({ op: 'add', path: `/counted/${key}`, value: 1 })),
    );
    expect(copies).toBe(1);
    expect(next.counted).toEqual({ a: 1, b: 1, c: 1 });
    expect(next.other).toBe(document.other);
  });

  it('keeps a copy apart from its source', () => {
    const next = applyPatch({ a: { list: [] } }, [
      { op: 'add', path: '/a/list/-', value: 1 },
      { op: 'copy', from: '/a', path: '/b' },
      { op: 'add', path: '/b/list/-', value: 2 },
    ]);
    expect(next).toEqual({ a: { list: [1] }, b: { list: [1, 2] } });
  });

  it('never reaches a prototype', () => {
    for (const path of ['/__proto__/polluted', '/constructor/prototype/polluted'])
      expect(() => applyLenientPatch({}, [{ op: 'add', path, value: 1 }])).toThrow(invalid);
    const next = applyPatch({}, [{ op: 'add', path: '/__proto__', value: { polluted: 1 } }]);
    expect(Object.keys(next)).toEqual(['__proto__']);
    expect('polluted' in next).toBe(false);
  });

  it('names the operation that failed', () => {
    expect(() => applyPatch({}, [{ op: 'replace', path: '/a', value: 1 }])).toThrow('0 (replace "/a")');
    expect(() => applyPatch({}, [null as never])).toThrow(invalid);
    expect(() => applyPatch({}, {} as never)).toThrow(invalid);
  });

  it('reads replace on a missing key as add, when lenient', () => {
    const next = applyLenientPatch({ list: [1] }, [
      { op: 'replace', path: '/a', value: 1 },
      { op: 'replace', path: '/list/0', value: 2 },
    ]);
    expect(next).toEqual({ a: 1, list: [2] });
  });
});

const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, 0, 1, 'a', true),
    fc.array(tie('json'), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom('a', '', '~1', 'a/b', '-', '__proto__'), tie('json'), { maxKeys: 3 }),
  ),
}));
const documents = json.map((value) => frozen(JSON.stringify(value)));

describe('diff', () => {
  it('round-trips through applyPatch', () => {
    fc.assert(
      fc.property(documents, documents, (from, to) => {
        expect(applyPatch(from, diff(from, to))).toEqual(to);
      }),
      { seed: 4, numRuns: 1000 },
    );
  });

  it('turns appends into adds, and reads undefined as absent', () => {
    expect(diff({ list: [1], a: 1, b: undefined }, { list: [1, 2], a: undefined })).toEqual([
      { op: 'add', path: '/list/1', value: 2 },
      { op: 'remove', path: '/a' },
    ]);
  });

  it('does not look into shared references', () => {
    const shared = new Proxy({}, { ownKeys: () => expect.unreachable() });
    expect(diff({ shared }, { shared })).toEqual([]);
  });
});

describe('a document that is patched between reads', () => {
  const path = fc.constantFrom('', '/a', '/a/0', '/a/-', '/a/0/b', '/b', '/b/a', '/c');
  const op = fc.constantFrom('add', 'replace', 'remove', 'move', 'copy', 'test');
  const patch = fc.array(fc.record({ op, path, from: path, value: documents }), { maxLength: 3 });

  it('equals one patch at a time, failures included, and never changes what was read', () => {
    fc.assert(
      fc.property(fc.array(fc.option(patch), { minLength: 10, maxLength: 30 }), (steps) => {
        let expected = frozen('{"a":[{"b":1},2],"b":{"a":3}}');
        const document = new PatchedDocument(expected);
        const reads: unknown[][] = [];
        for (const operations of [...steps, null] as any[]) {
          if (!operations) {
            reads.push([document.read(), expected]);
            continue;
          }
          try {
            expected = applyLenientPatch(expected ?? {}, operations);
          } catch {
            expect(() => document.patch(operations)).toThrow(invalid);
            continue;
          }
          document.patch(operations);
        }
        for (const [read, then] of reads) expect(read).toEqual(then);
      }),
      { seed: 6, numRuns: 150 },
    );
  });
});

describe('share', () => {
  it('equals next, and is previous when the two are equal', () => {
    fc.assert(
      fc.property(documents, documents, (previous, next) => {
        expect(share(previous, next)).toEqual(next);
        expect(share(previous, JSON.parse(JSON.stringify(previous)))).toBe(previous);
      }),
      { seed: 5, numRuns: 500 },
    );
  });

  it('reuses equal parts, and does not take two dates for equal', () => {
    const previous = { same: [{ a: 1 }], at: new Date(0) };
    const next = share(previous, { same: [{ a: 1 }], at: new Date(1) });
    expect(next.same).toBe(previous.same);
    expect(next.at).toEqual(new Date(1));
  });
});
