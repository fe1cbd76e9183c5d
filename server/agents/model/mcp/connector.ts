import { hostOf, type Host } from '../../host.js';
import type { AgentRunOptions } from '../../agent.js';
import type { Server } from './options.js';
import { loadMcpSdk } from './sdk/index.js';
import { McpServers } from './servers.js';

export type Connector = (run: AgentRunOptions) => Promise<McpServers | undefined>;

/** Finds a run's servers. Each runtime that has the agent gets connections of its own, which close with it. */
export function connectorFor(servers: readonly Server[], reserved: ReadonlySet<string>): Connector {
  const byHost = new WeakMap<Host, McpServers>();
  return async (run) => {
    if (!servers.length) return undefined;
    const sdk = await loadMcpSdk();
    const host = hostOf(run);
    if (!byHost.has(host)) byHost.set(host, new McpServers(sdk, servers, reserved, host));
    return byHost.get(host);
  };
}
