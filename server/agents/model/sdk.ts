import type * as Ai from 'ai';
import { missingPeer } from '../../support/peers.js';

export type Sdk = typeof Ai;

/** `ai` is an optional peer, so it loads on first use and the rest of `heddle/server` works without it. */
export async function loadSdk(user: string): Promise<Sdk> {
  // Bundlers, Next's among them, let a missing package pass only if its import is directly in a `try`.
  try {
    return await import('ai');
  } catch (cause) {
    throw missingPeer(user, 'ai@6', cause);
  }
}
