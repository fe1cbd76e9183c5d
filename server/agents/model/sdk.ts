import type * as Ai from 'ai';
import { missingPeer, unlessEmpty } from '../../support/peers.js';

export type Sdk = typeof Ai;

/** `ai` is an optional peer, so it loads on first use and the rest of `heddle/server` works without it. */
export async function loadSdk(user: string): Promise<Sdk> {
  try {
    return unlessEmpty(await import('ai'));
  } catch (cause) {
    throw missingPeer(user, 'ai@6', cause);
  }
}
