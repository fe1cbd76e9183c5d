import { isRecord } from '../json/values.js';
import type { Evaluator } from './evaluate.js';
import { asBoolean, asText } from './functions.js';
import { quote, refuse } from './limits.js';
import type { Definition } from './surface.js';

/** The messages of the checks that fail. One that has no message gives an empty one. */
export function failedChecks({ props }: Definition, value: unknown, evaluator: Evaluator): string[] {
  const { checks = [], validationRegexp: pattern } = props;
  if (!Array.isArray(checks) || !checks.every(isRecord)) refuse(`It must be a list, not ${quote(checks)}.`);
  const byPattern = pattern && value ? [{ condition: { '@call': 'regex', args: { value, pattern } } }] : [];
  return [...checks, ...byPattern].flatMap((check: Record<string, unknown>) => {
    // Some of the specification's own texts write the call in place of the condition.
    const result = evaluator.evaluate(check.condition ?? check);
    const { message, severity = 'error' } = isRecord(result) ? result : { message: undefined };
    return asBoolean(result) || severity !== 'error'
      ? []
      : asText(message ?? evaluator.evaluate(check.message));
  });
}
