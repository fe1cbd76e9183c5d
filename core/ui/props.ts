import { reuse, share } from '../json/diff.js';
import { own } from '../json/values.js';
import { memo } from '../memo.js';
import { allowsType, type Shape, shapeOf } from '../schema/json-schema.js';
import { type Schema, toMarkedSchema } from '../schema/schema.js';
import { check, pathOf, toValidation } from '../schema/validate.js';
import type { ComponentDefinition } from './component.js';
import { createDecoder, createPartialReader, type Decoder, enter, type Open, streams } from './partial.js';

/** What a prop's schema says about it. */
export interface PropSpec {
  readonly key: string;
  readonly schema: Schema;
  readonly shape: Shape;
  readonly streams: boolean;
  readonly required: boolean;
  readonly takesText: boolean;
  /** The value of an optional prop that is left out. */
  readonly preset: unknown;
}

/** Drawing cannot wait, so an asynchronous check fails. */
export function checkNow(schema: Schema, value: unknown): Awaited<ReturnType<typeof check>> {
  const result = check(schema, value);
  return result instanceof Promise ? { issues: [{ message: 'its check threw or is asynchronous' }] } : result;
}

const specOf = /* @__PURE__ */ memo((schema: Schema): Omit<PropSpec, 'key'> => {
  const shape = shapeOf(toMarkedSchema(schema));
  const absent = checkNow(schema, undefined);
  return {
    schema,
    shape,
    streams: streams(shape),
    required: !!absent.issues,
    takesText: allowsType(shape, 'string'),
    preset: absent.issues ? undefined : absent.value,
  };
});

export const specsOf = ({ props = {} }: ComponentDefinition): PropSpec[] =>
  Object.entries(props).map(([key, schema]) => ({ key, ...specOf(schema) }));

export const isAbsent = (spec: PropSpec, raw: unknown): boolean =>
  raw === undefined || (raw === null && !spec.required && !allowsType(spec.shape, 'null'));

type Props = Record<string, unknown>;

interface Prop {
  readonly spec: PropSpec;
  decode?: Decoder;
  readPartial?: ReturnType<typeof createPartialReader>;
  settled?: unknown;
  rejected?: boolean;
  value?: unknown;
}

/** Gives the props to mount with, or says that they are not there yet, or never will be. */
export type PropsReader = (raw: Props, open: Open, hasChildren: boolean) => Props | 'waiting' | 'invalid';

/** Follows the props of one node as they arrive. */
export function createPropsReader(
  definition: ComponentDefinition,
  maxDepth: number,
  warn: (message: string) => void,
): PropsReader {
  const { name } = definition;
  const all = specsOf(definition).map((spec): Prop => ({ spec, value: spec.preset }));
  let previous: Props | undefined;

  function settle(prop: Prop, raw: unknown): void {
    const { key, schema, required, preset, streams } = prop.spec;
    let result = checkNow(schema, raw);
    if (result.issues) {
      warn(`The prop "${key}" of ${name} is invalid: ${toValidation(result).error}`);
      // A list that has been on screen loses its bad items, and keeps the others.
      const bad = new Set(result.issues.map((issue) => pathOf(issue)[0]));
      if (streams && Array.isArray(raw)) {
        const good = raw.filter((_, index) => !bad.has(index));
        result = checkNow(schema, good);
      }
    }
    prop.rejected = required && !!result.issues;
    prop.value = result.issues ? preset : share(prop.value, result.value);
  }

  /** Brings a prop up to date, and says whether its value is final. */
  function follow(prop: Prop, raw: unknown, open: Open): boolean {
    const { spec } = prop;
    const absent = isAbsent(spec, raw);
    if (absent && !spec.required) return raw === null;
    if (!absent && !open && prop.settled === raw) return true;
    if (!spec.streams && (absent || open)) return false;

    const [value, valueOpen] = spec.takesText
      ? [raw, open]
      : (prop.decode ??= createDecoder(maxDepth))(raw, open);
    if (absent || open) {
      // The schema has yet to see an encoded value whole, even if its last bracket is there.
      prop.readPartial ??= createPartialReader(spec.schema);
      prop.value = prop.readPartial(value, valueOpen ?? []) ?? prop.value;
      return false;
    }
    prop.settled = raw;
    prop.readPartial = undefined;
    settle(prop, value);
    return true;
  }

  return (raw, open, hasChildren) => {
    const props: Props = {};
    let lacksRequired = false;
    let lacksOptional = false;
    let contentBegan = hasChildren;
    let invalid = false;

    for (const key of Object.keys(raw))
      if (key !== 'children' && !own(definition.props ?? {}, key)) warn(`${name} has no prop "${key}".`);

    for (const prop of all) {
      const { key, streams, required } = prop.spec;
      const given = own(raw, key);
      const final = follow(prop, given, enter(open, key));
      if (prop.value !== undefined) props[key] = prop.value;
      else if (required && !final) lacksRequired = true;
      if (streams) contentBegan ||= given !== undefined;
      else lacksOptional ||= !final;
      if (required && !open && given === undefined) warn(`${name} lacks its prop "${key}".`);
      invalid ||= !!prop.rejected;
    }

    if (invalid || (lacksRequired && !open)) return 'invalid';
    // An optional prop is worth waiting for only until there is content to show.
    if (lacksRequired || (lacksOptional && open && !contentBegan && !previous)) return 'waiting';
    return (previous = reuse(previous, props));
  };
}
