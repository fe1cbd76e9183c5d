// Reads what a handler gives back or throws, so that the agent gets its value or an error, and never an empty shell.
import { firstValueFrom, isObservable, Observable, takeUntil } from 'rxjs';
import { messageOf } from '../errors.js';
import { appValueText, jsonable } from '../json/app-values.js';
import { isRecord, readableText } from '../json/values.js';

/** An error page can be long, and its start says enough. */
const MAX_FAILURE_BODY = 2000;

/** Angular marks its signals with a symbol, which tells them from functions that it would be wrong to call. */
const isSignal = (value: unknown): value is () => unknown =>
  typeof value === 'function' &&
  Object.getOwnPropertySymbols(value).some((key) => key.description === 'SIGNAL');

/** Such as `Object`, `Response` or `Blob`. Unlike `instanceof`, it holds across frames. */
const kindOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

const isResponse = (value: unknown): value is Response => kindOf(value) === 'Response';

/** Waits for the value that a handler's result stands for. An abort unsubscribes from an Observable. */
export async function valueOf(result: unknown, signal: AbortSignal): Promise<unknown> {
  const value = await result;
  if (isSignal(value)) return valueOf(value(), signal);
  if (isObservable(value)) {
    const aborted$ = new Observable<void>((subscriber) => {
      const abort = (): void => subscriber.next();
      if (signal.aborted) abort();
      signal.addEventListener('abort', abort);
      return () => signal.removeEventListener('abort', abort);
    });
    return valueOf(firstValueFrom(value.pipe(takeUntil(aborted$)), { defaultValue: undefined }), signal);
  }
  if (value instanceof Error || (isResponse(value) && !value.ok)) throw value;
  return isResponse(value) ? (await value.text()) || undefined : value;
}

/** @throws If JSON would lose a part of the value. The tool has done its work by then, and the error says so. */
export function toResultText(value: unknown): string {
  try {
    if (typeof value === 'function') throw new TypeError('It is a function.');
    return appValueText(value, whole);
  } catch (cause) {
    throw new Error(`The tool ran, but its result cannot be sent as JSON. ${messageOf(cause)}`, { cause });
  }
}

function whole(member: unknown): unknown {
  const value = jsonable(isSignal(member) ? member() : member);
  if (!isRecord(value)) return value;
  if (value instanceof Error) return { ...value, name: value.name, message: value.message };
  if (value instanceof RegExp) return String(value);
  if (isObservable(value)) throw new TypeError('It holds an Observable.');
  const kind = kindOf(value);
  if (kind === 'Object') return value;
  if (Symbol.iterator in value) return [...(value as Iterable<unknown>)];
  if (!Object.keys(value).length) throw new TypeError(`It holds an object of type ${kind}.`);
  return value;
}

/** Words for anything that was thrown. A failed request, from any library, gives its status and its body too. */
export async function describeFailure(failure: unknown): Promise<string> {
  if (!isRecord(failure) || typeof failure.status !== 'number')
    return failure == null ? '' : messageOf(failure);
  const { status, statusText, message = statusText } = failure;
  const body = isResponse(failure) ? await failure.text().catch(() => '') : failure.error;
  const [words, details] = [message, body].map((each) => readableText(each ?? ''));
  const heading = words!.includes(String(status)) ? words : `${status} ${words}`.trim();
  return [heading, details!.slice(0, MAX_FAILURE_BODY)].filter(Boolean).join(': ');
}
