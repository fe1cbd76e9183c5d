import type * as Ai from 'ai';
import { HeddleError } from 'heddle';

export type Sdk = typeof Ai;

/** `ai` is an optional peer, so it loads on first use and the rest of `heddle/server` works without it. */
export async function loadSdk(): Promise<Sdk> {
  try {
    return await import('ai');
  } catch (cause) {
    throw new HeddleError(
      'unavailable',
      'modelAgent could not load the AI SDK. Install it on the server with `npm install ai@6`.',
      { cause },
    );
  }
}
