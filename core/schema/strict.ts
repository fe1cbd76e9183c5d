import { HeddleError } from '../errors.js';
import { isEqual, isRecord, mapValues } from '../json/values.js';
import { allowsType, type JsonSchema, resolveReference, shapeOf, typeOf } from './json-schema.js';

const KEPT_KEYWORD = /^(type|description|enum|const|multipleOf|(min|max)(imum|Items)|exclusiveM(in|ax)imum)$/;
const KEPT_FORMAT = /^(date-time|time|date|duration|email|hostname|ipv4|ipv6|uuid)$/;
/** Lookaround, backreferences and Unicode properties, which providers cannot turn into a grammar. */
const UNSUPPORTED_PATTERN = /\(\?<?[=!]|\\[1-9kpP]/;

function refuse(path: string, problem: string): never {
  throw new HeddleError('invalid', `A strict schema cannot express ${path || 'the root'}: ${problem}.`);
}

/**
 * Rewrites a JSON Schema for OpenAI's strict mode: objects are closed, every member is required, and optional
 * ones become nullable. Constraints that the mode lacks are left to validation. A shape that it cannot express
 * throws `invalid` with its path.
 */
export function toStrictSchema(jsonSchema: Record<string, unknown>): Record<string, unknown> {
  const root: JsonSchema = jsonSchema;

  const follow = (ref: string, path: string): JsonSchema => {
    const target = resolveReference(root, ref);
    return isRecord(target) ? target : refuse(path, `the reference ${ref} leads nowhere`);
  };

  /** Folds a reference and the parts of an `allOf` into the schema that holds them. */
  function merge(
    { allOf = [], $ref, ...schema }: JsonSchema,
    path: string,
    within: string[] = [],
  ): JsonSchema {
    if ($ref && within.includes($ref)) refuse(path, 'it is defined as itself');
    const parts = $ref ? [follow($ref, path), ...allOf] : allOf;
    return parts.reduce((whole: JsonSchema, next) => {
      const part = merge(next, path, $ref ? [...within, $ref] : within);
      if (whole.type && (part.anyOf ?? part.oneOf ?? !isEqual(whole.type, part.type ?? whole.type)))
        refuse(path, 'it is an intersection of different types');
      return {
        ...part,
        ...whole,
        properties: (whole.properties ?? part.properties) && { ...whole.properties, ...part.properties },
        required: [...(whole.required ?? []), ...(part.required ?? [])],
      };
    }, schema);
  }

  function convertObject(schema: JsonSchema, path: string): JsonSchema {
    const { required = [], additionalProperties: rest } = schema;
    // A record over a fixed set of keys lists them as required.
    const members = schema.properties ?? Object.fromEntries(required.map((key) => [key, rest]));
    const isOpen = rest ?? schema.patternProperties ?? (path && !schema.properties);
    if (isOpen && !Object.keys(members).length)
      refuse(path, 'it has arbitrary keys; use an array of objects');
    const properties = mapValues(members, (member, key) => {
      // A definition that only wraps a member of its own name, as components do, is named once.
      const strict = convert(member, path && !(path === key && root.$defs?.[key]) ? `${path}.${key}` : key);
      if (required.includes(key) || allowsType(shapeOf(root, [member]), 'null')) return strict;
      const { description, ...bare } = strict;
      return { ...(!!description && { description }), anyOf: [...(bare.anyOf ?? [bare]), { type: 'null' }] };
    });
    return { properties, required: Object.keys(properties), additionalProperties: false };
  }

  function convertItems({ prefixItems = [], items }: JsonSchema, path: string): JsonSchema {
    const [first, ...others] = [...prefixItems, items || []].flat().map((item) => convert(item, `${path}[]`));
    if (others.some((other) => !isEqual(other, first))) refuse(path, 'it is a mixed tuple; use an object');
    return first ?? refuse(path, 'its items have no type');
  }

  function convert(given: unknown, path: string): JsonSchema {
    if (!isRecord(given)) refuse(path, 'it has no type');
    const schema: JsonSchema = given.allOf ? merge(given, path) : given;
    const strict = Object.fromEntries(Object.entries(schema).filter(([key]) => KEPT_KEYWORD.test(key)));
    const { description, format, pattern, $ref } = schema;
    const described = description ? { description } : undefined;

    if ($ref) {
      follow($ref, path);
      if (!/^#(\/(\$defs|definitions)\/[^/]+)?$/.test($ref)) refuse(path, `${$ref} is not in $defs`);
      // A reference may have no keyword beside it.
      const reference = { $ref: $ref.replace('#/definitions/', '#/$defs/') };
      return described ? { ...described, anyOf: [reference] } : reference;
    }
    const branches = schema.anyOf ?? schema.oneOf;
    if (branches && !schema.properties)
      return {
        ...described,
        anyOf: branches.map((branch) => convert({ type: schema.type, ...branch }, path)),
      };

    const values = 'const' in schema ? [schema.const] : schema.enum;
    const types = [
      ...new Set([schema.type ?? values?.map(typeOf) ?? (schema.properties ? 'object' : [])].flat()),
    ];
    if (!types.length) refuse(path, 'it has no type');
    strict.type = types.length > 1 ? types : types[0];
    if (KEPT_FORMAT.test(String(format))) strict.format = format;
    else if (typeof pattern === 'string' && !UNSUPPORTED_PATTERN.test(pattern)) strict.pattern = pattern;
    if (types.includes('array')) strict.items = convertItems(schema, path);
    return types.includes('object') ? { ...strict, ...convertObject(schema, path) } : strict;
  }

  const strict = convert(merge(root, ''), '');
  if (strict.type !== 'object') refuse('', 'it must be an object');
  const definitions = { ...(root.definitions as JsonSchema['$defs']), ...root.$defs };
  return Object.keys(definitions).length ? { ...strict, $defs: mapValues(definitions, convert) } : strict;
}
