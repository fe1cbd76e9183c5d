import type * as Ai from 'ai';
import { loadPeer } from '../../peers.js';

export type Sdk = typeof Ai;

/** `ai` is an optional peer, so it loads on first use and the rest of `heddle/server` works without it. */
export const loadSdk = (): Promise<Sdk> => loadPeer(() => import('ai'), 'modelAgent', 'ai@6');
