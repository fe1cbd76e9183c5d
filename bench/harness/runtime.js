import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { filter, firstValueFrom, timeout } from 'rxjs';

/** A Heddle runtime on loopback, with its defaults and a SQLite file of its own. */
export async function startRuntime(agent, options) {
  const { createRuntime, serve, singleUser, sqliteStore } = await import('heddle/server');
  const folder = mkdtempSync(join(tmpdir(), 'heddle-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  const store = sqliteStore(join(folder, 'threads.db'));
  const runtime = createRuntime({ agents: { default: agent }, identify: singleUser(), store });
  return { runtime, store, ...(await serve(runtime, { port: 0, ...options })) };
}

/** Runs one turn through a plain AG-UI endpoint, and gives the events of its reply. */
export async function postRun(url, threadId) {
  const response = await fetch(`${url}/agent/default/run`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', accept: 'text/event-stream' },
    body: JSON.stringify({
      threadId,
      runId: crypto.randomUUID(),
      messages: [{ id: crypto.randomUUID(), role: 'user', content: 'Go' }],
      state: {},
      tools: [],
      context: [],
      forwardedProps: {},
    }),
  });
  const text = await response.text();
  if (!response.ok) throw new Error(`The run was refused: ${text}`);
  return text.split('\n').flatMap((line) => (line.startsWith('data: ') ? JSON.parse(line.slice(6)) : []));
}

/** Resolves with the first snapshot of a chat or a list that passes a test. */
export const until = ({ snapshot$ }, test) => firstValueFrom(snapshot$.pipe(filter(test), timeout(60_000)));
