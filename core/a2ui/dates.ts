import { formatter } from './intl.js';

const DAY = /^\d{4}-\d\d-\d\d$/;
const TIME = /^\d\d:\d\d/;
/** Quoted text, or a run of one letter. */
const TOKEN = /'((?:[^']|'')*)'|([a-zA-Z])\2*/g;

/** Reads ISO 8601, or milliseconds. A day or a time with no zone is the reader's own, so it shows as written. */
export function parseDate(value: unknown): Date | undefined {
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  let whole = value;
  if (DAY.test(`${value}`)) whole = `${value}T00:00`;
  else if (TIME.test(`${value}`)) whole = `${formatDate(new Date(), 'yyyy-MM-dd')}T${value}`;
  const date = new Date(whole);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

const pad = (number: number, length: number): string => String(number).padStart(length, '0');

function offsetOf(date: Date, separator: string): string {
  const minutes = Math.abs(date.getTimezoneOffset());
  const sign = date.getTimezoneOffset() > 0 ? '-' : '+';
  return sign + pad(Math.floor(minutes / 60), 2) + separator + pad(minutes % 60, 2);
}

function field(date: Date, token: string, locale: string | undefined): string {
  const { length } = token;
  const width = length < 4 ? 'short' : length === 4 ? 'long' : 'narrow';
  const word = (type: Intl.DateTimeFormatPartTypes, options: Intl.DateTimeFormatOptions): string => {
    const format = formatter(Intl.DateTimeFormat, locale, { ...options, calendar: 'gregory' });
    const found = format.formatToParts(date).find((part) => part.type === type)?.value ?? '';
    // Some languages write a month as a number and a sign, which are two parts.
    return /^\d+$/.test(found)
      ? formatter(Intl.DateTimeFormat, locale, { month: width }).format(date)
      : found;
  };
  switch (token[0]) {
    case 'y':
    case 'Y':
      return length === 2 ? pad(date.getFullYear() % 100, 2) : pad(date.getFullYear(), length);
    // Beside a day, a month's name may take another form than it has alone.
    case 'M':
      return length < 3 ? pad(date.getMonth() + 1, length) : word('month', { month: width, day: 'numeric' });
    case 'L':
      return length < 3 ? pad(date.getMonth() + 1, length) : word('month', { month: width });
    case 'd':
      return pad(date.getDate(), length);
    case 'E':
      return word('weekday', { weekday: width });
    case 'a':
      return word('dayPeriod', { hour: 'numeric', hour12: true });
    case 'h':
      return pad(date.getHours() % 12 || 12, length);
    case 'H':
      return pad(date.getHours(), length);
    case 'm':
      return pad(date.getMinutes(), length);
    case 's':
      return pad(date.getSeconds(), length);
    case 'S':
      return pad(date.getMilliseconds(), 3).padEnd(length, '0').slice(0, length);
    case 'z':
      return word('timeZoneName', { timeZoneName: length < 4 ? 'short' : 'long' });
    case 'X':
    case 'x':
      return token[0] === 'X' && !date.getTimezoneOffset() ? 'Z' : offsetOf(date, length > 2 ? ':' : '');
    case 'Z':
      return offsetOf(date, '');
    default:
      return token;
  }
}

/** Writes a date by a Unicode TR35 pattern, in the reader's time zone. */
export function formatDate(date: Date, pattern: string, locale?: string): string {
  if (pattern === 'ISO') return date.toISOString();
  return pattern.replace(TOKEN, (token, quoted?: string) =>
    quoted === undefined ? field(date, token, locale) : quoted.replaceAll("''", "'") || "'",
  );
}
