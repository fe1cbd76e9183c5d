const MAX_KEPT = 200;
const kept = new Map<string, unknown>();

/** Making one of `Intl`'s formatters costs far more than using it, and a list asks for the same one in each row. */
export function formatter<Options, Made>(
  Kind: new (locale?: string, options?: Options) => Made,
  locale: string | undefined,
  options?: Options,
): Made {
  const key = JSON.stringify([Kind.name, locale, options]);
  if (kept.size > MAX_KEPT) kept.clear();
  if (!kept.has(key)) kept.set(key, new Kind(locale, options));
  return kept.get(key) as Made;
}
