import type { FinishReason } from 'ai';
import { HeddleError, type ErrorCode } from 'heddle';
import { isRecord } from '#basics';
import { isTooLong, refusalOf } from './recovery/refusal.js';

type Diagnosis = readonly [ErrorCode, string];

/** Names the cause in our own words. A provider's text can hold keys, URLs and account details. */
export function providerFailure(cause: unknown): HeddleError {
  if (cause instanceof HeddleError) return cause;
  const error = isRecord(cause) ? (cause.lastError ?? cause) : cause;
  return new HeddleError(...diagnose(isRecord(error) ? error : {}), { cause });
}

/** The same for a language model, once nothing is left to trim. */
export function modelFailure(cause: unknown): HeddleError {
  if (cause instanceof HeddleError || !isTooLong(refusalOf(cause))) return providerFailure(cause);
  return new HeddleError('limit', 'The message is too long for the model. Send a shorter one.', { cause });
}

function diagnose({ name, statusCode, type }: Record<string, unknown>): Diagnosis {
  if (typeof statusCode === 'number' && statusCode >= 400) return diagnoseStatus(statusCode);
  if (type === 'overloaded_error') return diagnoseStatus(529);
  switch (name) {
    case 'AI_LoadAPIKeyError':
      return ['run-failed', 'The server has no API key for the model provider.'];
    case 'AI_UnsupportedFunctionalityError':
      return ['invalid', 'The model does not support part of the request.'];
    case 'TimeoutError':
      return ['timeout', 'The model provider took too long. Try again.'];
    case 'AI_APICallError':
      return ['unavailable', 'The connection to the model provider failed. Try again.'];
    default:
      return ['run-failed', "The model provider failed to answer. The server's log has the details."];
  }
}

function diagnoseStatus(status: number): Diagnosis {
  const said = (what: string, advice: string): string =>
    `The model provider ${what} (HTTP ${status}). ${advice}`;
  // Not `unauthorized`, which would tell the app to sign its user in again.
  if (status === 401 || status === 403)
    return ['run-failed', said('refused the API key', "Check the server's key.")];
  if (status === 404) return ['run-failed', said('does not know the model', 'Check its name and base URL.')];
  if (status === 413) return ['limit', said('found the request too large', 'Send less at a time.')];
  if (status === 429) return ['rate-limited', said('hit a rate limit or quota', 'Try again later.')];
  if (status >= 500) return ['unavailable', said('is unavailable', 'Try again.')];
  return ['run-failed', said('refused the request', "The server's log has the details.")];
}

/** Why a reply that arrived without an error still cannot be acted on, if so. */
export function unfinishedReply(
  reason: FinishReason,
  rawReason: string | undefined,
): HeddleError | undefined {
  if (reason === 'length')
    return new HeddleError(
      'limit',
      "The reply was cut off at the model's output limit. Ask for less at a time.",
    );
  if (reason === 'content-filter')
    return new HeddleError('run-failed', 'The model refused to answer, or a content filter stopped it.');
  if (reason === 'stop' || reason === 'tool-calls' || (reason === 'other' && rawReason)) return undefined;
  return new HeddleError('incomplete', "The model's reply ended before it was complete. Try again.");
}

export function emptyReply(rawReason: string | undefined): HeddleError {
  // A reason is one of the API's constants, unlike the provider's other text.
  const reason = rawReason && /^\w{1,40}$/.test(rawReason) ? ` (${rawReason})` : '';
  return new HeddleError('incomplete', `The model ended its turn without a reply${reason}. Try again.`);
}
