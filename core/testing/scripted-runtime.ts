import { DEFAULT_AGENT_ID } from '../chat/chat.js';
import { createClient } from '../client.js';
import { HeddleError } from '../errors.js';
import type { Thread } from '../transport/frames.js';
import { KeptThreads, type ScriptedThread } from './runtime/kept-threads.js';
import { latestFirst } from './runtime/listing.js';
import { createFetch } from './runtime/routes.js';
import { scriptedAgent, type ScriptedAgent } from './scripted-agent.js';

/** What a scripted runtime begins with. */
export interface ScriptedRuntimeOptions {
  /** By id, as for `createRuntime`. Without any, `default` is an agent that has no replies. */
  readonly agents?: Readonly<Record<string, ScriptedAgent>>;
  /** The latest first, unless they have times. */
  readonly threads?: readonly ScriptedThread[];
}

/** One user's runtime, in memory. Each of its clients is like another tab, and hears what the others do. */
export interface ScriptedRuntime extends Pick<ScriptedAgent, 'client'> {
  /** All that it keeps now, archived ones included, with the latest first. */
  readonly threads: readonly Thread[];
  /** The runtime for a client's `fetch` option, with any `url`. */
  readonly fetch: ScriptedAgent['fetch'];
}

/**
 * Makes a runtime that keeps threads, with no server. Its clients list, search, rename, archive and delete them.
 *
 * @example
 * const runtime = scriptedRuntime({ threads: [{ id: 'trip', name: 'A trip to Oslo' }] });
 * await runtime.client().threads().renameThread('trip', 'Oslo');
 */
export function scriptedRuntime({
  agents = { [DEFAULT_AGENT_ID]: scriptedAgent([]) },
  threads = [],
}: ScriptedRuntimeOptions = {}): ScriptedRuntime {
  if (typeof agents !== 'object' || Object.values(agents).some((agent) => typeof agent?.fetch !== 'function'))
    throw new HeddleError(
      'invalid',
      'agents must hold scripted agents by id: { default: scriptedAgent([…]) }.',
    );
  const kept = new KeptThreads(threads);
  const fetch = createFetch(new Map(Object.entries(agents)), kept);
  return {
    get threads() {
      return latestFirst(kept.all).map(({ summary }) => summary);
    },
    fetch,
    // A stored draft would pass from one test to the next.
    client: (options) => createClient({ draftStorage: false, ...options, url: 'scripted:', fetch }),
  };
}
