import { readableText } from './json/values.js';

const CODES = [
  'network',
  'unauthorized',
  'forbidden',
  'not-found',
  'thread-locked',
  'conflict',
  'rate-limited',
  'unavailable',
  'timeout',
  'incomplete',
  'bad-response',
  'run-failed',
  'invalid',
  'limit',
] as const;

/** What went wrong, for programs to branch on. Later releases may add codes, and never rename one. */
export type ErrorCode = (typeof CODES)[number];

/**
 * Every failure that Heddle reports: a stable `code`, and a message that says what to do.
 *
 * @example
 * if (chat.snapshot.error?.code === 'unauthorized') signIn();
 */
export class HeddleError extends Error {
  override readonly name = 'HeddleError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Something that Heddle repaired or skipped, and carried on after. */
export interface Warning {
  readonly code: 'protocol' | 'patch' | 'component' | 'suggestions' | 'usage';
  readonly message: string;
}

export type Warn = (warning: Warning) => void;

export const warnOnConsole: Warn = ({ message }) => console.warn(`[heddle] ${message}`);

export const isErrorCode = (code: unknown): code is ErrorCode => CODES.includes(code as ErrorCode);

export const messageOf = (error: unknown): string =>
  readableText(error instanceof Error ? error.message : error);

export const toHeddleError = (error: unknown, code: ErrorCode): HeddleError =>
  error instanceof HeddleError ? error : new HeddleError(code, messageOf(error), { cause: error });
