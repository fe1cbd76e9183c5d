// A host of functions at its harshest: the process answers one request, and is killed once its promises have settled.
import { createRuntime, singleUser, type Agent } from 'heddle/server';
import { postgresStore } from 'heddle/server/postgres';
import { redisCoordinator } from 'heddle/server/redis';
import { setTimeout as delay } from 'node:timers/promises';

const [database, redis, path, body] = process.argv.slice(2) as [string, string, string, string];

const slowly = (...deltas: string[]): Agent =>
  async function* ({ threadId, runId }) {
    for (const delta of deltas) yield await delay(30, { type: 'TEXT_MESSAGE_CHUNK' as const, delta });
    yield { type: 'RUN_FINISHED', threadId, runId };
  };

const held: Promise<unknown>[] = [];
const runtime = createRuntime({
  agents: { default: slowly('One ', 'two ', 'three') },
  generateThreadNames: slowly('Counting ', 'slowly'),
  identify: singleUser(),
  store: postgresStore(database),
  coordinator: redisCoordinator(redis),
  waitUntil: (work) => held.push(work),
  onRunEnd: ({ threadId }) => threadId && delay(30).then(() => console.log('Hook done')),
});

const headers = { 'content-type': 'application/json' };
const response = await runtime.fetch(
  new Request(`http://localhost/api/heddle${path}`, { method: 'POST', headers, body }),
);
console.log(response.status);
// It takes no promise that comes after the answer.
await Promise.all(held.splice(0));
process.kill(process.pid, 'SIGKILL');
