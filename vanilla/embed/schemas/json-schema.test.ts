import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { jsonSchema } from 'heddle/vanilla';
import { expect, test } from 'vitest';
import { validate } from '#schema';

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
    error: 'lines.1: It does not fit "minimum": 1.; extra: This is not allowed.',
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

test('refuses keywords that it would not check', () => {
  expect(() => jsonSchema({ unevaluatedProperties: false })).toThrow('cannot have "unevaluatedProperties"');
  expect(() => jsonSchema({ items: { $ref: 'other.json' } })).toThrow('cannot have "$ref":"other.json"');
});

test('follows a reference to the root, and takes a decimal step as it is written', () => {
  const tree = jsonSchema({ properties: { size: { multipleOf: 0.1 }, next: { $ref: '#' } } });
  expect(validate(tree, { size: 0.3, next: { next: { size: 0.35 } } })).toEqual({
    error: 'next.next.size: It does not fit "multipleOf": 0.1.',
  });
});

test('agrees with Ajv', () => {
  const key = fc.constantFrom('a', 'ab', 'c', '😀');
  const small = fc.integer({ min: 0, max: 3 });
  const keys = fc.uniqueArray(key, { maxLength: 2 });
  const type = fc.constantFrom('object', 'array', 'string', 'number', 'integer', 'boolean', 'null');
  const byKey = <T>(member: fc.Arbitrary<T>) =>
    fc.dictionary(key, member, { maxKeys: 3, noNullPrototype: true });
  const { value, schema } = fc.letrec<{ value: unknown; schema: object; inner: unknown }>((tie) => {
    const list = fc.array(tie('inner'), { minLength: 1, maxLength: 2 });
    const each = (names: string, rule: fc.Arbitrary<unknown>) =>
      names.split(' ').map((name) => fc.record({ [name]: rule }));
    const keyword = fc.oneof(
      ...each('minimum maximum exclusiveMinimum exclusiveMaximum minLength maxLength', small),
      ...each('minItems maxItems minProperties maxProperties', small),
      ...each('items additionalProperties propertyNames not', tie('inner')),
      ...each('allOf anyOf oneOf prefixItems', list),
      ...each('properties patternProperties dependentSchemas', byKey(tie('inner'))),
      ...each('type', fc.oneof(type, fc.uniqueArray(type, { minLength: 1, maxLength: 2 }))),
      ...each('const', tie('value')),
      ...each('enum', fc.array(tie('value'), { minLength: 1, maxLength: 2 })),
      ...each('multipleOf', fc.constantFrom(0.5, 2)),
      ...each('pattern', key),
      ...each('uniqueItems', fc.boolean()),
      ...each('required', keys),
      ...each('dependentRequired', byKey(keys)),
      ...each('$ref', fc.constant('#/$defs/text')),
      fc.record({ if: tie('inner'), then: tie('inner'), else: tie('inner') }),
      fc.record(
        { contains: tie('inner'), minContains: small, maxContains: small },
        { requiredKeys: ['contains'] },
      ),
    );
    return {
      value: fc.oneof(
        { maxDepth: 2 },
        fc.oneof(small, key, fc.constantFrom(null, true, 1.5)),
        fc.array(tie('value'), { maxLength: 3 }),
        byKey(tie('value')),
      ),
      schema: fc
        .array(keyword, { minLength: 1, maxLength: 3 })
        .map((all) => Object.assign({}, ...all))
        // Ajv lets an empty array pass `contains` when `prefixItems` is beside it.
        .filter((made) => !('contains' in made && made.prefixItems)),
      inner: fc.oneof({ maxDepth: 2 }, fc.boolean(), { arbitrary: tie('schema'), weight: 3 }),
    };
  });
  const ajv = new Ajv2020({ strict: false, validateSchema: false });
  const verdicts = fc
    .sample(fc.tuple(schema, fc.array(value, { minLength: 10 })), { seed: 9, numRuns: 400 })
    .flatMap(([made, values]) => {
      const json = { ...made, $defs: { text: { type: 'string' } } };
      const [theirs, ours] = [ajv.compile(json), jsonSchema(json)['~standard'].validate];
      return values.map((each) => ({ json, each, expected: theirs(each), got: 'value' in ours(each) }));
    });
  expect(verdicts.filter(({ expected, got }) => expected !== got)).toEqual([]);
  expect(verdicts.filter(({ got }) => !got).length).toBeGreaterThan(verdicts.length / 5);
});

test('takes a format as a description, and a property that is named format as any other', () => {
  const schema = jsonSchema({ properties: { to: { format: 'email' }, format: { enum: ['pdf'] } } });
  expect(validate(schema, { to: 'the team', format: 'pdf' })).toHaveProperty('value');
  expect(validate(schema, { format: 'doc' })).toEqual({ error: 'format: It does not fit "enum": ["pdf"].' });
});

test('tells of a union once, and of a key whatever it holds', () => {
  const either = { anyOf: [{ type: 'string' }, { properties: { a: false } }] };
  const schema = jsonSchema({ additionalProperties: either });
  expect(validate(schema, { 'a/b~ 100%': { a: 1 }, other: 'fine' })).toEqual({
    error: `a/b~ 100%: It does not fit "anyOf": ${JSON.stringify(either.anyOf)}.`,
  });
});
