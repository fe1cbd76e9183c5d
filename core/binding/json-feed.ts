import { HeddleError } from '../errors.js';
import { share } from '../json/diff.js';
import { createJsonStream } from '../json/stream.js';
import type { DeepPartial, Schema } from '../schema/schema.js';
import { validate } from '../schema/validate.js';

/** A JSON text as far as it has come. `value` is partial and unchecked until `isComplete`. */
export type ParsedJson<Value = unknown> =
  | { readonly isComplete: true; readonly value: Value; readonly error: undefined }
  | {
      readonly isComplete: false;
      readonly value: DeepPartial<Value> | undefined;
      readonly error: HeddleError | undefined;
    };

/** How to read JSON from a text that is still growing. */
export interface JsonParserOptions<Value = unknown> {
  /** Types the value, and checks it once it is whole. */
  readonly schema?: Schema<Value>;
  /** No more text follows, so JSON that is cut short is an error. */
  readonly done?: boolean;
}

/** Returns a function that takes the whole text so far and reads only what is new. Another text starts it over. */
export function createJsonFeed<Value>(): (
  text: string,
  options: JsonParserOptions<Value>,
) => ParsedJson<Value> {
  let json = createJsonStream();
  let seen = '';
  let hasEnded = false;
  let last: ParsedJson<Value> | undefined;

  function read(schema: Schema<Value> | undefined): ParsedJson<Value> {
    const partial = {
      isComplete: false,
      value: json.value as DeepPartial<Value>,
      error: json.error,
    } as const;
    if (!json.done) return partial;
    const result = schema ? validate(schema, json.value) : { value: json.value as Value };
    if ('value' in result)
      return { isComplete: true, value: share(last?.value, result.value), error: undefined };
    const reason = 'error' in result ? result.error : 'Its checks are asynchronous.';
    const message = `The JSON does not fit the schema. ${reason}`;
    return {
      ...partial,
      error: last?.error?.message === message ? last.error : new HeddleError('invalid', message),
    };
  }

  return (text, { schema, done = false }) => {
    if (text.slice(0, seen.length) !== seen || (hasEnded && (!done || text !== seen))) {
      json = createJsonStream();
      seen = '';
    }
    json.push(text.slice(seen.length));
    seen = text;
    if ((hasEnded = done)) json.end();
    const next = read(schema);
    const isSame =
      last?.isComplete === next.isComplete && last.value === next.value && last.error === next.error;
    return isSame ? last! : (last = next);
  };
}
