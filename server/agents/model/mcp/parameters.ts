import { isDeeperThan, isRecord, mapValues } from '#basics';
import { resolveReference } from '#schema';

type Node = Record<string, unknown>;

const DEEPEST = 64;
const NAMED = ['properties', 'patternProperties'];
const NESTED = [
  'items',
  'prefixItems',
  'additionalProperties',
  'propertyNames',
  'anyOf',
  'oneOf',
  'allOf',
  'not',
];

/**
 * A tool's schema as providers take it, since one that they refuse fails the whole request. It may allow more than
 * the server's own, against which the server still checks the arguments.
 */
export function parametersOf(root: Node): Node {
  if (isDeeperThan(root, DEEPEST)) return { type: 'object', properties: {} };
  const names = new Map<string, string>();
  const $defs: Node = {};

  /** Google follows references only into `$defs`, so every target moves there. */
  function refer(reference: string): Node {
    const target = resolveReference(root, reference);
    if (!isRecord(target)) return {};
    if (!names.has(reference)) {
      const name = `${reference.replace(/^.*\/|\W/g, '')}_${names.size + 1}`;
      names.set(reference, name);
      $defs[name] = convert(target);
    }
    return { $ref: `#/$defs/${names.get(reference)}` };
  }

  function convert(given: unknown): unknown {
    if (Array.isArray(given)) return given.map(convert);
    if (!isRecord(given)) return given;
    const { $ref, $schema, $defs, definitions, ...rest } = given;
    const node = mapValues(rest, (value, key) => {
      if (NAMED.includes(key) && isRecord(value)) return mapValues(value, convert);
      return NESTED.includes(key) ? convert(value) : value;
    });
    if ([node.type].flat().includes('array')) node.items ??= {};
    return { ...withPlainEnum(node), ...(typeof $ref === 'string' && refer($ref)) };
  }

  const top = withoutUnion(convert(root) as Node);
  return names.size ? { ...top, $defs } : top;
}

/** Google takes only values of one simple type. Others are told in words. */
function withPlainEnum(node: Node): Node {
  const { enum: values, ...rest } = node;
  if (!Array.isArray(values)) return node;
  const types = new Set(values.filter((value) => value !== null).map((value) => typeof value));
  if (types.size === 1 && !types.has('object')) return node;
  return { ...rest, description: `${node.description ?? ''} One of ${JSON.stringify(values)}.`.trim() };
}

/** At the top, providers want `properties`, and no union. */
function withoutUnion({ anyOf, oneOf, allOf, not, ...node }: Node): Node {
  const forms = new Map<string, unknown[]>();
  for (const { properties } of [node, anyOf, oneOf, allOf].flat().filter(isRecord))
    for (const [name, form] of Object.entries(properties ?? {}))
      forms.set(name, [...(forms.get(name) ?? []), form]);
  const properties = [...forms].map(([name, all]) => [name, all.length > 1 ? { anyOf: all } : all[0]]);
  return { ...node, properties: Object.fromEntries(properties) };
}
