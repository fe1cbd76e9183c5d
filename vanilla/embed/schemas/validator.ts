import { dereference, validate, type OutputUnit, type Schema } from '@cfworker/json-schema';
import { isRecord, own } from '#basics';
import { resolveReference } from '#schema';

export interface Issue {
  readonly message: string;
  readonly path: readonly (string | number)[];
}

/** A failure of one of these is told by the failures inside it. */
const CONTAINERS =
  /^(\$ref|allOf|if|(pattern|additional)?properties|(prefix|additional)?items|dependentSchemas)$/i;
/** Inside these a failure is only one possibility among several. */
const CHOICES = /^(anyOf|oneOf|contains|propertyNames)$/;

const keysOf = (pointer: string): string[] =>
  pointer
    .split('/')
    .slice(1)
    .map((key) => decodeURIComponent(key).replaceAll('~1', '/').replaceAll('~0', '~'));

/** What a schema says at a keyword's location. */
function ruleAt(root: Schema, location: string): unknown {
  let rule: unknown = root;
  for (const key of keysOf(location)) {
    const inner = own(rule as Record<string, unknown>, key);
    rule =
      key === '$ref' && typeof inner === 'string'
        ? resolveReference(root as Record<string, unknown>, inner)
        : inner;
    if (rule === undefined) break;
  }
  return rule;
}

/** An index is a number, so that a list can drop just its bad items. */
function pathIn(value: unknown, location: string): Issue['path'] {
  return keysOf(location).map((key) => {
    const step = Array.isArray(value) ? Number(key) : key;
    value = (value as Record<string, unknown>)[step];
    return step;
  });
}

/** A model acts on these, so each names the rule that it has to meet. */
function messageOf(root: Schema, { keyword, keywordLocation, error }: OutputUnit): string {
  if (keyword === 'false') return 'This is not allowed.';
  if (keyword === 'required') return error.replace('Instance does not have', 'It lacks its');
  const rule = ruleAt(root, keywordLocation);
  return rule === undefined ? error : `It does not fit "${keyword}": ${JSON.stringify(rule)}.`;
}

/** Gives the function that lists where a value does not fit a schema. It uses no `eval`. */
export function compileSchema(schema: object): (value: unknown) => Issue[] {
  // The validator writes into its schema.
  const root = JSON.parse(JSON.stringify(schema)) as Schema;
  const lookup = dereference(root);
  for (const each of Object.values(lookup).filter(isRecord)) {
    // In draft 2020-12 a format describes a value, and does not refuse one.
    delete each.format;
    // Without it the validator takes `maxContains` to allow none.
    if ('contains' in each) each.minContains ??= 1;
  }

  return (value) => {
    const { errors } = validate(value, root, '2020-12', lookup, false);
    const issues: Issue[] = [];
    let choice: OutputUnit | undefined;
    for (const unit of errors) {
      const isInChoice =
        choice &&
        (unit.keyword === 'false'
          ? `${unit.instanceLocation}/`.startsWith(`${choice.instanceLocation}/`)
          : unit.keywordLocation.startsWith(`${choice.keywordLocation}/`));
      if (isInChoice || CONTAINERS.test(unit.keyword)) continue;
      choice = CHOICES.test(unit.keyword) ? unit : undefined;
      issues.push({ message: messageOf(root, unit), path: pathIn(value, unit.instanceLocation) });
    }
    return issues;
  };
}
