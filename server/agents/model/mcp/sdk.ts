import type * as Client from '@modelcontextprotocol/client';
import type * as Stdio from '@modelcontextprotocol/client/stdio';
import { missingPeer } from '../../../support/peers.js';

export type McpSdk = typeof Client & typeof Stdio;

let loaded: McpSdk | undefined;

/** The SDK is an optional peer, so it loads on first use. */
export async function loadMcpSdk(): Promise<McpSdk> {
  // Bundlers let a missing package pass only if its import is directly in a `try`.
  try {
    return (loaded ??= {
      ...(await import('@modelcontextprotocol/client')),
      ...(await import('@modelcontextprotocol/client/stdio')),
    });
  } catch (cause) {
    throw missingPeer("modelAgent's `mcpServers`", '@modelcontextprotocol/client@2', cause);
  }
}
