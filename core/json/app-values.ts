// An app's own values are not always JSON, and must not reach the agent as `{}`.

/** The nearest that JSON has to a collection or a big integer, which it would otherwise empty or refuse. */
export function jsonable(value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (value instanceof Set) return [...value];
  if (!(value instanceof Map)) return value;
  return [...value.keys()].some((key) => typeof key === 'object') ? [...value] : Object.fromEntries(value);
}

/** Like `toText`, with each member as `convert` gives it. */
export const appValueText = (value: unknown, convert = jsonable): string =>
  typeof value === 'string' ? value : (JSON.stringify(value, (_, member) => convert(member)) ?? 'null');
