// This has a folder to itself, since scripts/build.js puts a package.json beside it.
import type * as Client from '@modelcontextprotocol/client';
import type * as Stdio from '@modelcontextprotocol/client/stdio';
import { missingPeer, unlessEmpty } from '../../../../support/peers.js';

export type McpSdk = typeof Client & typeof Stdio;

let loaded: McpSdk | undefined;

/** The SDK is an optional peer, so it loads on first use. */
export async function loadMcpSdk(): Promise<McpSdk> {
  try {
    return (loaded ??= {
      ...unlessEmpty(await import('@modelcontextprotocol/client')),
      ...(await import('@modelcontextprotocol/client/stdio')),
    });
  } catch (cause) {
    throw missingPeer("modelAgent's `mcpServers`", '@modelcontextprotocol/client@2', cause);
  }
}
