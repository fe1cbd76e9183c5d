import type { StandardSchemaV1 } from '@standard-schema/spec';
import { messageOf } from '../errors.js';
import { dropNulls, shapeOf } from './json-schema.js';
import { toMarkedSchema, type Schema } from './schema.js';

export type Validation<T> = { value: T; error?: undefined } | { error: string };

type Result<T> = StandardSchemaV1.Result<T>;

const MAX_LISTED_ISSUES = 10;

const failure = (error: unknown): Result<never> => ({ issues: [{ message: messageOf(error) }] });

/** Runs a schema on a model's value. A check that throws counts as an issue. */
export function check<T>(schema: Schema<T>, value: unknown): Result<T> | Promise<Result<T>> {
  try {
    const result = schema['~standard'].validate(dropNulls(value, shapeOf(toMarkedSchema(schema))));
    return result instanceof Promise ? result.catch(failure) : result;
  } catch (error) {
    return failure(error);
  }
}

export const pathOf = ({ path = [] }: StandardSchemaV1.Issue): PropertyKey[] =>
  path.map((segment) => (typeof segment === 'object' ? segment.key : segment));

export function toValidation<T>(result: Result<T>): Validation<T> {
  if (!result.issues) return { value: result.value };
  const lines = result.issues
    .slice(0, MAX_LISTED_ISSUES)
    .map((issue) => (issue.path?.length ? `${pathOf(issue).map(String).join('.')}: ` : '') + issue.message);
  const more = result.issues.length - lines.length;
  return { error: lines.join('; ') + (more ? `; and ${more} more` : '') };
}

/**
 * Checks a model's value. `null` counts as absent wherever a member is optional and not nullable. The error
 * lists paths and messages, for the model to act on. It returns a promise only if the schema is asynchronous.
 */
export function validate<T>(schema: Schema<T>, value: unknown): Validation<T> | Promise<Validation<T>> {
  const result = check(schema, value);
  return result instanceof Promise ? result.then(toValidation) : toValidation(result);
}
