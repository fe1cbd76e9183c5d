import type { Tool } from '@modelcontextprotocol/client';
import { HeddleError } from 'heddle';
import { nanoid } from 'nanoid';
import * as z from 'zod';
import { isEqual, isRecord } from '#basics';
import type { AgentRunOptions } from '../../agent.js';
import type { OwnedSettings } from '../settings.js';
import { approvalStatusOf } from '../tool-approval.js';
import { isActive, type CallScope } from '../toolbox.js';
import { isVisibleTo, resourceUriOf } from './metadata.js';
import type { Pool } from './pool.js';
import { callTool, type McpServers } from './servers.js';

const members = z.custom<Record<string, unknown>>(isRecord, 'must be an object');

/** All that an app may ask. Whatever else the browser wrote is dropped. */
const requestSchema = z.discriminatedUnion('method', [
  z.object({ method: z.literal('ping') }),
  z.object({ method: z.literal('resources/read'), params: z.object({ uri: z.string() }) }),
  z.object({
    method: z.literal('tools/call'),
    params: z.object({ name: z.string(), arguments: members.nullish() }),
  }),
  z.object({
    method: z.literal('notifications/message'),
    params: z.object({ level: z.string(), logger: z.string().optional(), data: z.unknown().optional() }),
  }),
]);

const METHODS: readonly unknown[] = requestSchema.options.map(({ shape }) => shape.method.value);

interface Setting {
  readonly servers: McpServers | undefined;
  readonly settings: OwnedSettings;
  readonly run: AgentRunOptions;
  readonly threadId: string;
}

const refuse = (message: string): HeddleError => new HeddleError('forbidden', message);

const quoted = (value: unknown): string => String(JSON.stringify(value)).slice(0, 100);

/**
 * Takes an app's request to its server, and gives the answer. Any user can write one, with or without an app.
 *
 * @throws A `HeddleError` that says why there is none.
 */
export async function answerApp(given: unknown, setting: Setting): Promise<unknown> {
  const { servers, run } = setting;
  const { serverId, serverHash, method } = isRecord(given) ? given : ({} as Record<string, unknown>);
  if (!METHODS.includes(method))
    throw refuse(`An app cannot send ${quoted(method)}. It can send ${METHODS.join(', ')}.`);
  const { data: request, error } = requestSchema.safeParse(given);
  if (!request) throw refuse(`The app’s request is not valid. ${z.prettifyError(error)}`);
  const pool =
    servers?.pools.find(({ server }) => server.id === serverId) ??
    servers?.pools.find(({ server }) => server.hash === serverHash);
  if (!servers || !pool) throw refuse(`This agent has no MCP server ${quoted(serverId ?? serverHash)}.`);

  const tools = await pool.knownTools(run);
  // Tools are open to apps by default, which must not lay open a server that was written for models alone.
  if (!tools.some(resourceUriOf)) throw refuse(`The MCP server "${pool.server.id}" has no apps.`);

  switch (request.method) {
    case 'ping':
      // The newer edition of the protocol has no ping.
      await pool.request<unknown>(run, (client, options) =>
        client.getProtocolEra() === 'modern' ? client.discover(options) : client.ping(options),
      );
      return {};
    case 'resources/read':
      return pool.request(run, (client, options) =>
        client.readResource(request.params, { ...options, cacheMode: 'bypass' }),
      );
    case 'notifications/message':
      await pool.request(run, async (client) => {
        if (client.getProtocolEra() !== 'modern') await client.notification(request);
      });
      return { success: true };
    case 'tools/call': {
      const { name } = request.params;
      const args = request.params.arguments ?? {};
      const tool = tools.find((each) => each.name === name && isVisibleTo('app', each));
      if (!tool) throw refuse(`The MCP server "${pool.server.id}" has no tool ${quoted(name)} for apps.`);
      await checkAllowed(pool, tool, args, { ...setting, servers });
      return callTool(pool, tool, args, run);
    }
  }
}

/** The rules for the model's calls hold for an app's too. Nobody can be asked here, so to need approval is a refusal. */
async function checkAllowed(
  pool: Pool,
  tool: Tool,
  input: Record<string, unknown>,
  { servers, settings, run, threadId }: Setting & { readonly servers: McpServers },
): Promise<void> {
  const { origin, server } = servers.toolOf(pool, tool);
  // A function may know the tool by the name that the model does, which depends on the other servers.
  const offered =
    typeof settings.toolApproval === 'function'
      ? await servers.offer(run, (each) => each.knownTools(run))
      : [];
  const name = [...offered].find(([, each]) => isEqual(each.origin, origin))?.[0] ?? origin!.name;
  if (!isActive(settings.activeTools, name, origin))
    throw refuse(`The tool "${tool.name}" is not one of the agent’s activeTools.`);

  const context = { ...run, threadId, toolCallId: nanoid(), state: {}, setState() {} };
  const scope: CallScope = { context, messages: [] };
  const { type, reason } = await approvalStatusOf(settings, {
    toolbox: new Map(),
    name,
    origin,
    input,
    scope,
  });
  if (type === 'denied') throw refuse(reason ?? 'This call is not allowed, so it did not run.');
  if (type ? type === 'user-approval' : await server.needsApproval(input, scope))
    throw refuse(
      `The tool "${tool.name}" needs the user’s approval, so an app cannot call it. Ask the assistant to.`,
    );
}
