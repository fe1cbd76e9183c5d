import { HeddleError } from 'heddle';
import { messageOf } from '#basics';
import type { Agent } from '../agents/agent.js';
import { remoteAgent } from '../agents/remote-agent.js';
import { anonymous } from '../identity/anonymous.js';
import type { Identify } from '../identity/identity.js';
import { jwt } from '../identity/jwt.js';
import { serve, type Server } from '../node.js';
import { readConfig, type RuntimeOptions } from '../options.js';
import { postgresStore } from '../store/postgres/index.js';
import { redisCoordinator } from '../coordinator/redis/index.js';
import { createRuntime } from '../runtime.js';
import { sqliteStore } from '../store/sqlite/index.js';
import { usageError, type Flags } from './flags.js';
import { chatPage } from './page.js';

function agentsOf(flags: Flags): Record<string, Agent> {
  const given = flags.list('agent-header').map((header) => {
    const [, name, value] = /^([\w-]+): *([\x20-\x7e]+)$/.exec(header) ?? [];
    if (!name) throw usageError('--agent-header must be like "Authorization: Bearer key".');
    return [name, value!] as const;
  });
  const headers = ({ user }: { user: string }): Record<string, string> => ({
    ...Object.fromEntries(given),
    'x-heddle-user': encodeURIComponent(user),
  });
  const agents = new Map<string, Agent>();
  for (const text of flags.list('agent')) {
    const [, id = 'default', url] = /^(?:([\w.-]+)=)?(.*)$/s.exec(text)!;
    if (agents.has(id))
      throw usageError(`Two agents have the id "${id}". Name each, as in --agent support=http://…`);
    agents.set(id, remoteAgent({ url: url!, headers, allowClientSystem: flags.isOn('allow-client-system') }));
  }
  if (!agents.size) throw usageError('Say where the agent is, as in --agent http://localhost:8000/agent.');
  return Object.fromEntries(agents);
}

function identityOf(flags: Flags): Identify {
  const options = {
    secret: flags.text('jwt-secret'),
    jwksUrl: flags.text('jwks-url'),
    issuer: flags.text('jwt-issuer'),
    audience: flags.text('jwt-audience'),
    cookieName: flags.text('jwt-cookie'),
  };
  const hasJwt = Object.values(options).some(Boolean);
  const kind = flags.text('identity') ?? (hasJwt ? 'jwt' : 'anonymous');
  if (kind === 'jwt') return jwt(options);
  if (kind !== 'anonymous') throw usageError(`--identity must be anonymous or jwt, not "${kind}".`);
  if (hasJwt) throw usageError('--identity anonymous would leave the JWT options unused.');
  return anonymous();
}

function namingOf(flags: Flags): boolean | undefined {
  const [asks, isOff] = [flags.isOn('agent-thread-names'), flags.isOn('no-thread-names')];
  if (asks && isOff) throw usageError('Give --agent-thread-names or --no-thread-names, not both.');
  return asks || isOff ? asks : undefined;
}

/** A wrong URL should stop the command, rather than give a server that only answers 503. */
async function reach(name: string, probe: Promise<unknown> | undefined): Promise<void> {
  await probe?.catch((error: Error & { code?: string }) => {
    const cause = (error.cause ?? error) as typeof error;
    throw error instanceof HeddleError
      ? error
      : new HeddleError('unavailable', `Could not use ${name}: ${messageOf(cause) || cause.code}`);
  });
}

/** Starts the standalone server. */
export async function start(flags: Flags): Promise<Server> {
  const options: RuntimeOptions = {
    agents: agentsOf(flags),
    identify: identityOf(flags),
    basePath: flags.text('base-path'),
    allowedOrigins: flags.list('origin'),
    allowedHosts: flags.list('allowed-host').length ? flags.list('allowed-host') : undefined,
    generateThreadNames: namingOf(flags),
    retentionDays: flags.number('retention-days'),
    lockTtlSeconds: flags.number('lock-ttl-seconds'),
    lockHeartbeatIntervalSeconds: flags.number('lock-heartbeat-seconds'),
    lockKeyPrefix: flags.text('lock-key-prefix'),
    shutdownGraceSeconds: flags.number('shutdown-grace-seconds'),
    limits: {
      maxRunSize: flags.number('max-run-size'),
      maxConcurrentRuns: flags.number('max-concurrent-runs'),
      maxRequestsPerMinute: flags.number('max-requests-per-minute'),
    },
  };
  const { basePath } = readConfig(options);
  const address = { port: flags.number('port'), host: flags.text('host') };
  const [sqlite, postgres, redis] = [flags.text('sqlite'), flags.text('postgres'), flags.text('redis')];
  if (sqlite && postgres) throw usageError('Give --sqlite or --postgres, not both.');

  const store = postgres ? postgresStore(postgres) : sqliteStore(sqlite ?? 'heddle.db');
  const coordinator = redis ? redisCoordinator(redis) : undefined;
  await Promise.all([reach('the database', store.get('')), reach('Redis', coordinator?.holder('heddle'))]);
  const ids = Object.keys(options.agents);
  const fallback = chatPage(basePath, ids.includes('default') ? 'default' : ids[0]!);
  return serve(createRuntime({ ...options, store, coordinator }), { ...address, fallback });
}
