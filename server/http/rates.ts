import type { HonoRequest } from 'hono';
import { isRecord, tryParse } from '#basics';
import { APP_REQUEST, isAppRequest } from '../agents/app-request.js';
import { localCoordinator } from '../coordinator/local.js';
import { RateLimitError } from '../support/errors.js';
import type { Dependencies } from '../wiring/dependencies.js';

/** A body is read before it is counted only if it is this small. A larger one counts as any other request. */
const LARGEST_APP_REQUEST = 64 << 10;

const KEYS = { maxRequestsPerMinute: 'rate', maxAppRequestsPerMinute: 'app-rate' };

/** Counts a user's request, and throws past the limit. MCP Apps have their own, so one that polls costs the chat nothing. */
export function requestCounter({
  options,
  config,
  coordinator,
}: Dependencies): (user: string, request: HonoRequest) => Promise<void> {
  const local = localCoordinator();
  return async (user, request) => {
    // A user who is over the limit must still be able to stop a run.
    if (/\/threads\/[^/]+\/stop$/.test(request.path)) return;
    const name = (await isFromApp(request)) ? 'maxAppRequestsPerMinute' : 'maxRequestsPerMinute';
    const limit = config.limits[name];
    if (limit === Infinity) return;
    // The default limits are only against floods, and not worth a request to the coordinator.
    const counter = options.limits?.[name] ? coordinator : local;
    const { count, remainingMs } = await counter.count(`${config.keyPrefix}${KEYS[name]}:${user}`, 60_000);
    if (count <= limit) return;
    const seconds = Math.max(1, Math.ceil(remainingMs / 1000));
    throw new RateLimitError(
      `More than ${limit} requests in a minute (${name}). Try again in ${seconds} s.`,
      seconds,
    );
  };
}

async function isFromApp(request: HonoRequest): Promise<boolean> {
  const isSmall = Number(request.header('content-length') ?? Infinity) <= LARGEST_APP_REQUEST;
  if (!isSmall || request.raw.bodyUsed || !/\/agent\/[^/]+\/run$/.test(request.path)) return false;
  // The route says what is wrong with a body that cannot be read.
  const text = await request.raw
    .clone()
    .text()
    .catch(() => '');
  const body = text.includes(APP_REQUEST) && tryParse(text);
  return isRecord(body) && isAppRequest(body);
}
