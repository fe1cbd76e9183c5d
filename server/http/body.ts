import { HeddleError } from 'heddle';
import { messageOf } from '#basics';
import type { RuntimeLimits } from '../options.js';
import { checkShape } from './json-shape.js';

/** Reads a request's body, and gives up as soon as it is known to be too large. */
export async function readBytes(request: Request, maxRequestSize: number): Promise<Buffer> {
  const tooLarge = (): HeddleError =>
    new HeddleError('limit', `The request is larger than ${maxRequestSize} bytes (maxRequestSize).`);
  if (Number(request.headers.get('content-length')) > maxRequestSize) throw tooLarge();
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of request.body?.values({ preventCancel: true }) ?? []) {
      if ((size += chunk.length) > maxRequestSize) break;
      chunks.push(chunk);
    }
  } catch {
    throw new HeddleError('invalid', 'The request was cut off.');
  }
  if (size > maxRequestSize) throw tooLarge();
  return Buffer.concat(chunks);
}

export async function readJson(request: Request, limits: RuntimeLimits): Promise<unknown> {
  // No form can send this type, and a script on another origin must ask first.
  if (!/^application\/json\s*(;|$)/i.test(request.headers.get('content-type') ?? '')) {
    throw new HeddleError('invalid', 'The request’s content type must be application/json.');
  }
  const bytes = await readBytes(request, limits.maxRequestSize);
  if (!bytes.length && Number(request.headers.get('content-length')))
    throw new HeddleError(
      'invalid',
      'The request’s body had been read already. Mount Heddle before any body parser.',
    );
  checkShape(bytes, limits);
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch (error) {
    throw new HeddleError('invalid', `The request’s body is not JSON in UTF-8: ${messageOf(error)}`);
  }
}
