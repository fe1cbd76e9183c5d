import { Ajv2020 } from 'ajv/dist/2020.js';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { type Schema, toJsonSchema, toMarkedSchema } from './schema.js';
import { validate } from './validate.js';
import { streaming } from './streaming.js';
import { toStrictSchema } from './strict.js';

const Tree = z.object({
  label: z.string().optional(),
  get branches() {
    return z.array(Tree);
  },
});

describe('toJsonSchema', () => {
  it('describes the input, once, without $schema or marks', () => {
    const schema = z.object({ size: streaming(z.string()).transform(Number) });
    expect(toJsonSchema(schema)).toEqual({
      type: 'object',
      properties: { size: { type: 'string' } },
      required: ['size'],
    });
    expect(toJsonSchema(schema)).toBe(toJsonSchema(schema));
  });

  it('says why a schema gives none', () => {
    expect(() => toJsonSchema(z.date())).toThrow(/no JSON Schema: Date/);
    expect(() => toJsonSchema({} as Schema)).toThrow(expect.objectContaining({ code: 'invalid' }));
  });
});

describe('validate', () => {
  it('lists paths and messages', () => {
    const schema = z.object({ lights: z.array(z.object({ id: z.string() })), level: z.number() });
    expect(validate(schema, { lights: [{ id: 1 }] })).toEqual({
      error: expect.stringMatching(/^lights\.0\.id: .+; level: /),
    });
    expect(validate(z.array(z.string()), Array(25).fill(1))).toEqual({
      error: expect.stringMatching(/and 15 more$/),
    });
  });

  it('reads null as absent only where a member is optional and not nullable', () => {
    const schema = z.object({
      a: z.string().optional(),
      b: z.string().nullish(),
      c: z.number().default(3),
      tree: Tree,
    });
    const tree = { label: null, branches: [{ label: null, branches: [] }] };
    expect(validate(schema, { a: null, b: null, c: null, tree })).toStrictEqual({
      value: { b: null, c: 3, tree: { branches: [{ branches: [] }] } },
    });
    expect(validate(z.object({ a: z.string() }), { a: null })).toEqual({
      error: expect.stringContaining('received null'),
    });
  });

  it('tells the branches of a union apart', () => {
    const schema = z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('a'), note: z.string().optional() }),
      z.object({ kind: z.literal('b'), note: z.string().nullable() }),
    ]);
    expect(validate(schema, { kind: 'a', note: null })).toStrictEqual({ value: { kind: 'a' } });
    expect(validate(schema, { kind: 'b', note: null })).toStrictEqual({ value: { kind: 'b', note: null } });
  });

  it('awaits asynchronous checks, and reports one that throws', async () => {
    expect(
      await validate(
        z.string().refine(async () => false, 'Taken'),
        'a',
      ),
    ).toEqual({ error: 'Taken' });
    expect(
      await validate(
        z.string().transform((text) => JSON.parse(text)),
        '{',
      ),
    ).toEqual({ error: expect.stringContaining('JSON') });
  });
});

describe('streaming', () => {
  const isMarked = (schema: Schema) => JSON.stringify(toMarkedSchema(schema)).includes('x-streaming');

  it('survives chaining and nesting, and leaves the original alone', () => {
    const text = z.string();
    expect(isMarked(z.array(z.object({ a: streaming(text).min(1).describe('A').optional() })))).toBe(true);
    expect(isMarked(text)).toBe(false);
  });

  it('marks the schemas of other libraries', () => {
    const other: Schema<string> = { '~standard': { ...z.string()['~standard'], vendor: 'other' } };
    expect([isMarked(streaming(other)), isMarked(other)]).toEqual([true, false]);
    expect(validate(streaming(other), 'a')).toEqual({ value: 'a' });
  });
});

describe('toStrictSchema', () => {
  const strict = (schema: Schema): any => toStrictSchema(toJsonSchema(schema));

  it('closes objects, makes optional members nullable, and drops what the mode lacks', () => {
    const schema = z.object({
      default: z.string().min(1).describe('A name').default('x'),
      link: z.url(),
      mail: z.email(),
      level: z.number().min(0),
      mode: z.discriminatedUnion('on', [
        z.object({ on: z.literal(true) }),
        z.object({ on: z.literal(false) }),
      ]),
    });
    const mode = (on: boolean) => ({
      type: 'object',
      properties: { on: { type: 'boolean', const: on } },
      required: ['on'],
      additionalProperties: false,
    });
    expect(strict(schema)).toStrictEqual({
      type: 'object',
      properties: {
        default: { description: 'A name', anyOf: [{ type: 'string' }, { type: 'null' }] },
        link: { type: 'string' },
        mail: { type: 'string', format: 'email' },
        level: { type: 'number', minimum: 0 },
        mode: { anyOf: [mode(true), mode(false)] },
      },
      required: ['default', 'link', 'mail', 'level', 'mode'],
      additionalProperties: false,
    });
  });

  it('keeps recursion, accepts what validate accepts, and is idempotent', () => {
    const schema = z.object({
      tree: Tree.describe('A tree'),
      at: z.tuple([z.number(), z.number()]),
      byRoom: z.record(z.enum(['hall']), z.number()),
      file: z.string().startsWith('a').endsWith('b'),
    });
    const value = {
      tree: { label: null, branches: [{ label: 'a', branches: [] }] },
      at: [1, 2],
      byRoom: { hall: 1 },
      file: 'ab',
    };
    const fits = new Ajv2020({ strict: false, validateFormats: false }).compile(strict(schema));
    expect(fits(value)).toBe(true);
    expect(fits({ ...value, tree: { label: null, branches: [{ branches: [] }] } })).toBe(false);
    expect(validate(schema, value)).toHaveProperty('value');
    expect(toStrictSchema(strict(schema))).toEqual(strict(schema));
  });

  it('inlines a root reference, merges allOf and renames definitions', () => {
    const part = (key: string) => ({
      type: 'object',
      properties: { [key]: { $ref: '#/definitions/id' } },
      required: [key],
    });
    const definitions = { id: { enum: ['a'] }, both: { allOf: [part('a'), part('b')] } };
    expect(toStrictSchema({ $ref: '#/definitions/both', definitions })).toMatchObject({
      properties: { a: { $ref: '#/$defs/id' }, b: { $ref: '#/$defs/id' } },
      required: ['a', 'b'],
      $defs: { id: { type: 'string' } },
    });
    expect(toStrictSchema({ type: 'object' })).toEqual({
      type: 'object',
      properties: {},
      required: [],
      additionalProperties: false,
    });
  });

  it.each([
    [z.string(), 'the root: it must be an object'],
    [
      z.object({ a: z.array(z.object({ b: z.record(z.string(), z.number()) })) }),
      'a[].b: it has arbitrary keys',
    ],
    [z.object({ a: z.any() }), 'a: it has no type'],
    [z.object({ a: z.tuple([z.string(), z.number()]) }), 'a: it is a mixed tuple'],
  ])('refuses an unsupported shape with its path (%#)', (schema, message) => {
    expect(() => strict(schema)).toThrow(message);
  });

  it('refuses references that go nowhere or in a circle', () => {
    expect(() => toStrictSchema({ $ref: '#' })).toThrow('defined as itself');
    expect(() => toStrictSchema({ properties: { a: { $ref: '#/$defs/gone' } } })).toThrow('leads nowhere');
  });
});
