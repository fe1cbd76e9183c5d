import type { CallToolResult, Tool } from '@modelcontextprotocol/client';
import { HeddleError } from 'heddle';
import { nanoid } from 'nanoid';
import { isDeeperThan } from '#basics';
import { textOf } from '#protocol';
import type { AgentRunOptions } from '../../agent.js';
import type { Host } from '../../host.js';
import { unlessAborted } from '../deadlines.js';
import { ANY_ARGUMENTS, type CallContext, type LooseTool } from '../toolbox.js';
import { contentOf } from './content.js';
import { isVisibleTo, resourceUriOf } from './metadata.js';
import { Names } from './names.js';
import type { Server } from './options.js';
import { parametersOf } from './parameters.js';
import { Pool } from './pool.js';
import type { McpSdk } from './sdk/index.js';

type Arguments = Record<string, unknown>;

/** What an event holds beside a result. */
const ENVELOPE = { size: 1024, depth: 2 };

/** An agent's MCP servers, as one runtime is connected to them. */
export class McpServers {
  readonly pools: readonly Pool[];
  readonly #names: Names;

  /** @param reserved The names of the agent's own tools. */
  constructor(
    sdk: McpSdk,
    servers: readonly Server[],
    reserved: ReadonlySet<string>,
    private readonly host: Host,
  ) {
    this.#names = new Names(reserved);
    this.pools = servers.map((server) => new Pool(sdk, server, host.logger));
    for (const pool of this.pools) host.onClose(() => pool.close());
  }

  /** The tools for the model, by name. A server that is away has none, and its pool has logged why. */
  async offer(
    run: AgentRunOptions,
    list = (pool: Pool): Promise<readonly Tool[]> => pool.listTools(run),
  ): Promise<Map<string, LooseTool>> {
    const asked = Promise.all(this.pools.map((pool) => list(pool).catch(() => [])));
    const lists = await unlessAborted(asked, run.signal);
    const offered = new Map<string, LooseTool>();
    for (const [index, pool] of this.pools.entries())
      for (const tool of lists[index]!.filter((each) => isVisibleTo('model', each)))
        offered.set(this.#names.choose(pool.server.id, tool.name, offered), this.toolOf(pool, tool));
    return offered;
  }

  toolOf(pool: Pool, tool: Tool): LooseTool {
    return {
      description: tool.description ?? tool.title,
      parameters: parametersOf(tool.inputSchema),
      origin: this.#names.originOf(pool.server.id, tool.name),
      server: {
        schema: ANY_ARGUMENTS,
        needsApproval: (args, { context }) => needsApproval(pool.server, tool, args as Arguments, context),
        run: (args, call) => this.#run(pool, tool, args as Arguments, call),
      },
    };
  }

  async #run(
    pool: Pool,
    tool: Tool,
    toolInput: Arguments,
    { context, afterResult }: CallContext,
  ): ReturnType<LooseTool['server']['run']> {
    const result = await callTool(pool, tool, toolInput, context);
    const resourceUri = resourceUriOf(tool);
    const content = contentOf(tool, result);
    const { id: serverId, hash: serverHash } = pool.server;
    const app = resourceUri && { resourceUri, serverHash, serverId, toolInput, result };
    this.#checkFits(app || content);
    if (app)
      afterResult({
        type: 'ACTIVITY_SNAPSHOT',
        messageId: nanoid(),
        activityType: 'mcp-apps',
        content: app,
        replace: true,
      });
    if (result.isError) throw new HeddleError('run-failed', textOf({ id: '', role: 'user', content }));
    return content;
  }

  /** A result that no event can hold fails its call, where it would otherwise fail the run. */
  #checkFits(value: unknown): void {
    const { maxEventSize, maxJsonDepth } = this.host.limits;
    if (
      isDeeperThan(value, maxJsonDepth - ENVELOPE.depth) ||
      JSON.stringify(value).length > maxEventSize - ENVELOPE.size
    )
      throw new HeddleError(
        'limit',
        'The tool ran, but its result is too large to keep (maxEventSize, maxJsonDepth).',
      );
  }
}

export const callTool = (
  pool: Pool,
  tool: Tool,
  args: Arguments,
  run: AgentRunOptions,
): Promise<CallToolResult> =>
  pool.request(run, (client, options) => client.callTool({ name: tool.name, arguments: args }, options));

function needsApproval(
  { options: { needsApproval: rule = false } }: Server,
  { name: toolName }: Tool,
  args: Arguments,
  { user, signal }: AgentRunOptions,
): boolean | Promise<boolean> {
  if (typeof rule === 'function') return rule(args, { user, signal, toolName });
  return typeof rule === 'boolean' ? rule : rule.includes(toolName);
}
