import { createHash } from 'node:crypto';
import { HeddleError } from 'heddle';
import { isRecord } from '#basics';
import type { AgentRunOptions } from '../../agent.js';

export type Variables = Readonly<Record<string, string>>;

/** The same values for everyone, or a function that gives each user's own. */
type PerUser = Variables | ((run: AgentRunOptions) => Variables | Promise<Variables>);

interface CommonOptions {
  /** Which calls the user must approve: all, those of the named tools, or as a function says. An app cannot make them. */
  readonly needsApproval?:
    | boolean
    | readonly string[]
    | ((
        args: Record<string, unknown>,
        context: AgentRunOptions & { readonly toolName: string },
      ) => boolean | Promise<boolean>);
  /** How long one call may take. Default: 60,000. */
  readonly timeoutMs?: number;
  /** How long a run waits for the server's tools before it goes on without them. Default: 5,000. */
  readonly connectTimeoutMs?: number;
  /** How long an unused connection stays open. Default: 600,000. */
  readonly idleTimeoutMs?: number;
  /** The most connections at a time, where each user has one. Default: 100. */
  readonly maxConnections?: number;
}

interface HttpOptions extends CommonOptions {
  /** A Streamable HTTP endpoint, or one of the older SSE transport. */
  readonly url: string;
  /** Sent with each request. With a function, each user has a connection of their own. */
  readonly headers?: PerUser;
  readonly command?: never;
}

interface StdioOptions extends CommonOptions {
  /** A program that speaks MCP on its standard input and output. It is run without a shell. */
  readonly command: string;
  readonly args?: readonly string[];
  /** Added to a few safe variables, such as `PATH`. With a function, each user has a process of their own. */
  readonly env?: PerUser;
  readonly cwd?: string;
  readonly url?: never;
}

/**
 * One of `modelAgent`'s `mcpServers`: an address, or a program to start.
 *
 * @example
 * const weather: McpServerOptions = {
 *   url: 'https://weather.example.com/mcp',
 *   headers: ({ user }) => ({ 'x-user': user }),
 * };
 */
export type McpServerOptions = HttpOptions | StdioOptions;

const DEFAULTS = { timeoutMs: 60_000, connectTimeoutMs: 5000, idleTimeoutMs: 600_000, maxConnections: 100 };

/** A server's options, checked and with their defaults. */
export interface Server extends Readonly<typeof DEFAULTS> {
  readonly id: string;
  /** Made of the id alone, since the browser sees it and an address may hold a secret. */
  readonly hash: string;
  readonly options: McpServerOptions;
  /** Its headers, or its environment. */
  readonly variables: PerUser;
}

export function readServers(given: Readonly<Record<string, McpServerOptions>>): Server[] {
  if (!isRecord(given))
    throw new HeddleError('invalid', 'mcpServers must be an object, such as { weather: { url } }.');
  return Object.entries(given).map(([id, options]) => readServer(id, options));
}

function readServer(id: string, options: McpServerOptions): Server {
  function demand(condition: unknown, what: string): void {
    if (!condition) throw new HeddleError('invalid', `The MCP server "${id}" needs ${what}.`);
  }
  demand(
    /^[a-z][\w-]{0,31}$/i.test(id),
    'a name of at most 32 letters, digits, _ or -, that begins with a letter',
  );
  demand(isRecord(options) && !options.url !== !options.command, 'either a `url` or a `command`');
  const { url, needsApproval = false } = options;
  demand(
    url === undefined || isEndpoint(url),
    'a `url` like https://example.com/mcp, with any password in `headers`',
  );
  demand(
    ['boolean', 'function'].includes(typeof needsApproval) || Array.isArray(needsApproval),
    'a `needsApproval` that is a boolean, an array of names or a function',
  );
  const limits = { ...DEFAULTS };
  for (const name of Object.keys(DEFAULTS) as (keyof typeof DEFAULTS)[]) {
    const value = (limits[name] = options[name] ?? DEFAULTS[name]);
    demand(
      Number.isInteger(value) && value > 0 && value < 2 ** 31,
      `a whole number from 1 up as \`${name}\`, not ${value}`,
    );
  }
  const hash = createHash('sha256').update(id).digest('hex').slice(0, 32);
  const variables = (options.url === undefined ? options.env : options.headers) ?? {};
  return { id, hash, options, variables, ...limits };
}

function isEndpoint(text: string): boolean {
  if (!URL.canParse(text)) return false;
  const { protocol, username, password } = new URL(text);
  return /^https?:$/.test(protocol) && !username && !password;
}
