import { createHash } from 'node:crypto';
import type { ToolOrigin } from '../toolbox.js';

/** What OpenAI, Anthropic and Google all accept. */
const ACCEPTED = /^[a-z_][\w-]{0,63}$/i;

function accepted(name: string): string {
  const plain = name.replace(/[^\w-]/g, '_').replace(/^(?![a-z_])/i, '_');
  return ACCEPTED.test(plain) ? plain : withDigest(plain, name);
}

const withDigest = (name: string, subject: string): string =>
  `${name.slice(0, 55)}_${createHash('sha256').update(subject).digest('hex').slice(0, 8)}`;

/** Gives MCP tools the names under which a model is offered them. */
export class Names {
  /** The tools that have had to give way. They go on doing so while the other server is away. */
  readonly #displaced = new Set<string>();

  /** @param reserved The names of the agent's own tools. */
  constructor(private readonly reserved: ReadonlySet<string>) {}

  originOf(serverId: string, toolName: string): ToolOrigin {
    const qualified = accepted(`${serverId}_${toolName}`);
    const plain = accepted(toolName);
    const isReserved = this.reserved.has(plain);
    return {
      serverId,
      name: isReserved ? qualified : plain,
      aliases: isReserved ? [qualified] : [qualified, plain, toolName],
    };
  }

  /** A tool's own name if that is free, and otherwise one that begins with its server's id. */
  choose(serverId: string, toolName: string, taken: ReadonlyMap<string, unknown>): string {
    const key = `${serverId}/${toolName}`;
    const isFree = (name: string): boolean => !taken.has(name) && !this.reserved.has(name);
    const plain = accepted(toolName);
    if (isFree(plain) && !this.#displaced.has(key)) return plain;
    this.#displaced.add(key);
    const qualified = accepted(`${serverId}_${toolName}`);
    return isFree(qualified) ? qualified : withDigest(qualified, key);
  }
}
