import type { Observable } from 'rxjs';
import { ThoughtReader } from '../chat/thoughts.js';
import { internalsOf, type Client } from '../client.js';
import { HeddleError } from '../errors.js';
import { JsonParser } from '../json/stream.js';
import { isRecord } from '../json/values.js';
import { memo } from '../memo.js';
import { toJsonSchema, type Schema } from '../schema/schema.js';
import { validate, type Validation } from '../schema/validate.js';
import { toStrictSchema } from '../schema/strict.js';
import {
  completeAt,
  type AnswerReader,
  type CompletionSnapshot,
  type Format,
  type TextCompletionOptions,
} from './completion.js';

/** What to ask an agent for outside any thread, and the schema of its answer. */
export interface CompletionOptions<Value> extends TextCompletionOptions {
  readonly schema: Schema<Value>;
}

/** Providers want an object at the root, so any other value travels as the `value` of one. */
const isWrapped = (schema: Schema): boolean => toJsonSchema(schema).type !== 'object';

/** What a model is told to follow. Throws `invalid` if the schema has a shape that no model can be given. */
export const responseSchemaOf = /* @__PURE__ */ memo((schema: Schema): Record<string, unknown> => {
  const { $defs, ...value } = toJsonSchema(schema);
  const root = isWrapped(schema) ? { type: 'object', properties: { value }, required: ['value'] } : value;
  return toStrictSchema($defs ? { ...root, $defs } : root);
});

/** Reads the JSON in a message, which must be whole once it is `done`. A draft in the model's thoughts is not it. */
export function createValueReader(schema: Schema, maxDepth: number): AnswerReader {
  const reader = new ThoughtReader();
  let json = new JsonParser(maxDepth);
  let lastThoughts = '';
  return (text, done) => {
    const { thoughts, answer } = reader.read(text, done ? undefined : 'streaming');
    // A closing tag may turn all that came before it into thoughts.
    if (thoughts !== lastThoughts) json = new JsonParser(maxDepth);
    lastThoughts = thoughts;
    json.push(answer.slice(json.offset));
    if (done) json.end();
    if (done && json.error) throw json.error;
    const { value } = json;
    return isWrapped(schema) && isRecord(value) ? value.value : value;
  };
}

/** @throws `bad-response`, with what does not fit. */
export function validValue<Value>(result: Validation<Value>): Value {
  if (result.error === undefined) return result.value;
  throw new HeddleError('bad-response', `The reply does not fit the schema. ${result.error}`);
}

export const valueFormat = <Value>(schema: Schema<Value>): Format<Value> => ({
  responseSchema: () => responseSchemaOf(schema),
  createReader: (maxDepth) => createValueReader(schema, maxDepth),
  accept: async (answer) => validValue(await validate(schema, answer)),
});

/**
 * Asks an agent for one typed value, outside any thread. Each subscription makes a request, and unsubscribing
 * cancels it, so `switchMap` gives the latest input's value. A failure is the last snapshot's `error`.
 *
 * @example
 * structuredCompletion(client, { input: 'Oslo', schema: z.object({ country: z.string() }) }).subscribe(show);
 */
export function structuredCompletion<Value>(
  client: Client,
  options: CompletionOptions<Value>,
): Observable<CompletionSnapshot<Value>> {
  return completeAt(internalsOf(client), options, valueFormat(options.schema));
}
