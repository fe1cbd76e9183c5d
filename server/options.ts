import { HeddleError, type Run, type TokenUsage } from 'heddle';
import { DEFAULT_LIMITS } from '#basics';
import type { AgentLike } from './agents/adapt.js';
import type { AbstractAgentOptions } from './agents/client-input.js';
import type { OpenGenerativeUIAgentOptions } from './agents/open-generative-ui.js';
import type { Coordinator } from './coordinator/coordinator.js';
import { isSingleUser, type Identify } from './identity/identity.js';
import type { ThreadStore } from './store/store.js';
import type { Logger } from './support/logging.js';

/** What `onRunStart` is told. */
export interface RunStart {
  readonly user: string;
  readonly agentId: string;
  /** Absent for a run outside any thread: naming, suggestions and structured output. */
  readonly threadId?: string;
  readonly runId: string;
}

/** What `onRunEnd` is told. */
export interface RunEnd extends RunStart {
  readonly status: Exclude<Run['status'], 'running'>;
  readonly durationMs: number;
  readonly usage: readonly TokenUsage[];
}

/** The sizes, counts and times past which a runtime refuses a request or ends a run. */
export interface RuntimeLimits {
  /** Bytes in a request's body. Default 16 MiB. */
  readonly maxRequestSize: number;
  /** Characters in one of an agent's events. Default 8 Mi. */
  readonly maxEventSize: number;
  /** Values in a request's JSON, where an object or an array counts as four more. Default 1,000,000. */
  readonly maxRequestValues: number;
  /** Characters of text and events that one run adds to its thread. Default 16 Mi. */
  readonly maxRunSize: number;
  /** Nesting of a request or an event. Default 128. */
  readonly maxJsonDepth: number;
  /** One user's runs at a time, over all nodes. Default 100, and no limit with `singleUser()`. */
  readonly maxConcurrentRuns: number;
  /** One user's requests in a minute, over all nodes. Default 6,000 on each node, and no limit with `singleUser()`. */
  readonly maxRequestsPerMinute: number;
  /** The same for the requests of MCP Apps, which are counted apart. Default 1,200, and no limit with `singleUser()`. */
  readonly maxAppRequestsPerMinute: number;
}

/** A runtime's agents, who may use them, and where their threads are kept. */
export interface RuntimeOptions {
  /** By id. Clients use `default` unless they name another. */
  readonly agents: Readonly<Record<string, AgentLike>>;
  /** Says whose request this is. All threads are scoped to that id. */
  readonly identify: Identify;
  /** Default `sqliteStore('heddle.db')`. The runtime closes it when it closes. */
  readonly store?: ThreadStore;
  /** Needed only when several runtimes share a store. The runtime closes it when it closes. */
  readonly coordinator?: Coordinator;
  /** Default `/api/heddle`. */
  readonly basePath?: string;
  /** Origins, other than the runtime's own, whose pages may use it, such as `https://app.example.com`. */
  readonly allowedOrigins?: readonly string[];
  /** The names under which it may be reached, beside `localhost` and addresses. By default any. Set it with `singleUser()`. */
  readonly allowedHosts?: readonly string[];
  /** What the browser may say to an AG-UI `AbstractAgent`. Without this, anything. */
  readonly abstractAgents?: AbstractAgentOptions;
  /** For a host that freezes a process once it has answered. It gets the work that outlives each request. */
  readonly waitUntil?: (work: Promise<unknown>) => unknown;
  /** Puts messages, and tools' arguments and results, in OpenTelemetry's spans. Default `false`. */
  readonly traceContent?: boolean;
  /**
   * Who names a thread after its first run. By default a `modelAgent` is asked, and any other agent's threads get
   * their opening words. `true` asks every agent, an agent names all threads, and `false` leaves them unnamed.
   */
  readonly generateThreadNames?: boolean | AgentLike;
  /** Lets every agent write whole interfaces, which the chat draws in a sandbox. */
  readonly openGenerativeUI?: boolean | OpenGenerativeUIAgentOptions;
  /** Turns the chat's voice input into text: an AI SDK model, such as `openai.transcription('whisper-1')`. */
  readonly transcriptionModel?: { readonly modelId: string } | string;
  /** How long a thread stays locked after its node has died. Default 20, at most 3600. */
  readonly lockTtlSeconds?: number;
  /** How often a run renews its lock. Default 15, at most 3000, and below the TTL. */
  readonly lockHeartbeatIntervalSeconds?: number;
  /** Begins every key and channel in the coordinator. Default `heddle:`. */
  readonly lockKeyPrefix?: string;
  /** How often a quiet connection gets a sign of life. Default 15. */
  readonly keepAliveSeconds?: number;
  /** How long `close` lets runs go on before it ends them. Default 5. */
  readonly shutdownGraceSeconds?: number;
  /** Deletes threads that have had no run for this long. By default they are kept. */
  readonly retentionDays?: number;
  readonly limits?: Partial<RuntimeLimits>;
  /** Default `console`. */
  readonly logger?: Logger;
  readonly onRunStart?: (run: RunStart) => unknown;
  readonly onRunEnd?: (run: RunEnd) => unknown;
}

/** The options that are plain values, checked and with their defaults. */
export interface Config {
  readonly basePath: string;
  readonly allowedOrigins: readonly string[];
  readonly lockTtlMs: number;
  readonly lockHeartbeatMs: number;
  readonly keyPrefix: string;
  readonly keepAliveMs: number;
  readonly shutdownGraceMs: number;
  readonly retentionMs: number;
  readonly limits: RuntimeLimits;
}

function demand(condition: unknown, message: string): void {
  if (!condition) throw new HeddleError('invalid', message);
}

function positive(name: string, value: number, most = Infinity): number {
  const range = most === Infinity ? 'above 0' : `above 0 and at most ${most}`;
  demand(
    typeof value === 'number' && value > 0 && value <= most,
    `${name} must be a number ${range}, not ${value}.`,
  );
  return value;
}

function originOf(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  demand(
    url?.host && url.pathname.length <= 1,
    `"${text}" in allowedOrigins is not an origin such as https://app.example.com.`,
  );
  return `${url!.protocol}//${url!.host}`;
}

export function readConfig(options: RuntimeOptions): Config {
  const { basePath = '/api/heddle', lockTtlSeconds = 20, shutdownGraceSeconds = 5 } = options;
  demand(
    typeof options.identify === 'function',
    'createRuntime needs identify: singleUser(), anonymous(), or your own function.',
  );
  demand(
    Object.keys(options.agents ?? {}).length,
    'createRuntime needs at least one agent, such as agents: { default: … }.',
  );
  demand(
    /^(\/[\w.~-]+)*\/?$/.test(basePath),
    `basePath must be a path such as /api/heddle, not "${basePath}".`,
  );
  demand(
    shutdownGraceSeconds >= 0 && shutdownGraceSeconds <= 86_400,
    'shutdownGraceSeconds must be from 0 to 86400.',
  );
  const ttl = positive('lockTtlSeconds', lockTtlSeconds, 3600);
  const heartbeat = positive(
    'lockHeartbeatIntervalSeconds',
    options.lockHeartbeatIntervalSeconds ?? 15,
    3000,
  );
  demand(
    heartbeat < ttl,
    `lockHeartbeatIntervalSeconds (${heartbeat}) must be below lockTtlSeconds (${ttl}).`,
  );
  const limit = (name: keyof RuntimeLimits, usual: number): number =>
    positive(name, options.limits?.[name] ?? usual);
  // Everyone is the same user there, so a limit for one person would be a limit for all.
  const perUser = (usual: number): number => (isSingleUser(options.identify) ? Infinity : usual);
  return {
    basePath: basePath.replace(/\/$/, ''),
    allowedOrigins: (options.allowedOrigins ?? []).map(originOf),
    lockTtlMs: Math.ceil(ttl * 1000),
    lockHeartbeatMs: heartbeat * 1000,
    keyPrefix: options.lockKeyPrefix ?? 'heddle:',
    keepAliveMs: positive('keepAliveSeconds', options.keepAliveSeconds ?? 15, 3600) * 1000,
    shutdownGraceMs: shutdownGraceSeconds * 1000,
    retentionMs: positive('retentionDays', options.retentionDays ?? Infinity) * 86_400_000,
    limits: {
      maxRequestSize: limit('maxRequestSize', 16 << 20),
      maxEventSize: limit('maxEventSize', DEFAULT_LIMITS.maxEventSize),
      maxRequestValues: limit('maxRequestValues', 1_000_000),
      maxRunSize: limit('maxRunSize', 16 << 20),
      maxJsonDepth: limit('maxJsonDepth', DEFAULT_LIMITS.maxJsonDepth),
      maxConcurrentRuns: limit('maxConcurrentRuns', perUser(100)),
      maxRequestsPerMinute: limit('maxRequestsPerMinute', perUser(6000)),
      maxAppRequestsPerMinute: limit('maxAppRequestsPerMinute', perUser(1200)),
    },
  };
}
