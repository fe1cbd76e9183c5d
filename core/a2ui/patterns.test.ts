import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matches } from './patterns.js';

const { pattern } = fc.letrec<{ pattern: string }>((tie) => {
  const inner = tie('pattern');
  return {
    pattern: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(
        'a',
        'b',
        '1',
        '.',
        '\\d',
        '\\W',
        '[^a]',
        '[a-b ]',
        '\\x61',
        '^',
        '$',
        '\\b',
        '\\B',
        '',
      ),
      fc.tuple(inner, fc.constantFrom('', '', '|'), inner).map((parts) => parts.join('')),
      fc
        .tuple(inner, fc.constantFrom('*', '+', '?', '{2}', '{1,2}', '{2,}', '*?'))
        .map(([each, times]) => `(${each})${times}`),
      fc
        .tuple(fc.constantFrom('?:', '?=', '?!', '?<=', '?<!'), inner)
        .map(([kind, each]) => `(${kind}${each})`),
    ),
  };
});

test('a pattern matches what RegExp matches', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', '1', ' ', '\n'), maxLength: 6 });
  fc.assert(
    fc.property(pattern, text, fc.boolean(), (inner, given, isWhole) => {
      const source = isWhole ? `^(?:${inner})$` : inner;
      expect(matches(source, given, () => {})).toBe(new RegExp(source).test(given));
    }),
    { seed: 17, numRuns: 3000 },
  );
});

test.each([
  ['^(a+)+$', `${'a'.repeat(60)}!`, false],
  ['^[^\\s@]+@[^\\s@]+\\.[^\\s@]+$', 'ada@example.com', true],
  ['^(?=.*[A-Z])(?=.*\\d).{8,}$', 'Password1', true],
  ['^\\p{L}+$', 'Žofie', true],
])('%s is answered', (source, text, expected) => expect(matches(source, text, () => {})).toBe(expected));
