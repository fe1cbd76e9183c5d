// The functions of the basic and minimal catalogs. Each gets its arguments resolved.
import { isRecord } from '../json/values.js';
import { formatDate, parseDate } from './dates.js';
import { formatter } from './intl.js';
import { quote, refuse, type Budget } from './limits.js';
import { matches } from './patterns.js';

/** What a function may use besides its arguments. */
export interface Caller {
  readonly locale: string | undefined;
  readonly budget: Budget;
  /** The row's number, inside a template. */
  readonly index: number | undefined;
  /** There only while the user's action is carried out. */
  readonly openUrl: ((url: string) => void) | undefined;
  interpolate(template: string): string;
}

type Args = Readonly<Record<string, unknown>>;
type Implementation = (args: Args, caller: Caller) => unknown;

/** What a formatter costs, in steps. */
const FORMAT_STEPS = 5;

export const asText = (value: unknown): string =>
  typeof value === 'object' && value ? JSON.stringify(value) : String(value ?? '');

/** A field gives its number as text. Nothing is not zero. */
export function asNumber(value: unknown): number | undefined {
  const number = typeof value === 'string' && value.trim() ? Number(value) : value;
  return typeof number === 'number' && Number.isFinite(number) ? number : undefined;
}

/** A check's result counts as its `valid`. */
export const asBoolean = (value: unknown): boolean =>
  isRecord(value) && typeof value.valid === 'boolean' ? value.valid : !!value;

const isWithin = (number: number | undefined, { min, max }: Args): boolean =>
  number !== undefined && number >= (asNumber(min) ?? -Infinity) && number <= (asNumber(max) ?? Infinity);

const listOf = ({ values }: Args): unknown[] =>
  Array.isArray(values) ? values : refuse(`"values" must be a list, not ${quote(values)}.`);

function formatNumber(args: Args, { locale, budget }: Caller, style?: Intl.NumberFormatOptions): string {
  const [value, digits] = [asNumber(args.value), asNumber(args.decimals)];
  if (value === undefined) return '';
  budget.step(FORMAT_STEPS);
  return formatter(Intl.NumberFormat, locale, {
    ...style,
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
    ...(args.grouping === false && { useGrouping: false }),
  }).format(value);
}

/** These give a boolean in 0.9, and a result object in 1.0. */
export const VALIDATORS: Readonly<Record<string, Implementation>> = {
  required: ({ value }) => value != null && value !== '' && !(Array.isArray(value) && !value.length),
  regex: ({ value, pattern }, { budget }) =>
    matches(asText(pattern), asText(value), (steps) => budget.step(steps)),
  length: (args) => isWithin((Array.isArray(args.value) ? args.value : asText(args.value)).length, args),
  numeric: (args) => isWithin(asNumber(args.value), args),
  email: ({ value }) => /^[^\s@]+@[^\s@.]+(\.[^\s@.]+)+$/.test(asText(value)),
};

export const FUNCTIONS: Readonly<Record<string, Implementation>> = {
  and: (args) => listOf(args).every(asBoolean),
  or: (args) => listOf(args).some(asBoolean),
  not: ({ value }) => !asBoolean(value),
  formatString: ({ value }, caller) => caller.interpolate(asText(value)),
  formatNumber,
  formatCurrency: (args, caller) =>
    formatNumber(args, caller, args.currency ? { style: 'currency', currency: asText(args.currency) } : {}),
  formatDate({ value, format }, { locale, budget }) {
    const [date, pattern] = [parseDate(value), asText(format) || 'yyyy-MM-dd'];
    budget.step(pattern.length);
    return date ? formatDate(date, pattern, locale) : '';
  },
  pluralize(args, { locale }) {
    const count = asNumber(args.value);
    if (count === undefined) return asText(args.other);
    // English has no category for zero, and a text that is given for it is meant to be used.
    const exact = args[['zero', 'one', 'two'][count] ?? ''];
    return asText(exact ?? args[formatter(Intl.PluralRules, locale).select(count)] ?? args.other);
  },
  capitalize: ({ value }, { locale }) =>
    asText(value).replace(/^./u, (first) => first.toLocaleUpperCase(locale)),
  openUrl: ({ url }, { openUrl }) => (openUrl ?? refuse('openUrl runs only as an action.'))(asText(url)),
  '@index': ({ offset }, { index }) =>
    (index ?? refuse('@index works only inside a template.')) + (asNumber(offset) ?? 0),
};
