import { jsonSchema } from 'heddle/vanilla';
import { expect, test } from 'vitest';
import { validate } from '#core';

const order = jsonSchema(
  Object.freeze({
    type: 'object',
    properties: {
      id: { type: 'string' },
      lines: { type: 'array', items: { $ref: '#/$defs/line' } },
      rush: { type: 'boolean', default: false },
    },
    required: ['id'],
    additionalProperties: false,
    $defs: { line: { type: 'integer', minimum: 1 } },
  }),
);

test('fills in defaults, and reads a strict model’s null as absent', () => {
  expect(validate(order, { id: 'a', lines: null })).toEqual({ value: { id: 'a', rush: false } });
});

test('names each fault once, by its path', () => {
  expect(validate(order, { id: 'a', lines: [1, 0], extra: 1 })).toEqual({
    error: 'lines.1: 0 is less than 1.; extra: This is not allowed.',
  });
  expect(validate(order, {})).toEqual({ error: expect.stringContaining('required property "id"') });
});

test('lets a value be absent only if it is optional', () => {
  expect(validate(jsonSchema({ type: 'string' }), undefined)).toHaveProperty('error');
  expect(validate(jsonSchema({ type: 'string' }, { optional: true }), undefined)).toEqual({
    value: undefined,
  });
});

test('refuses what is not a schema', () => {
  expect(() => jsonSchema('string' as never)).toThrow('must be an object');
});
