// A runtime in a process of its own, for tests that kill it. Its agent counts until it is stopped, unless told "once".
import { setTimeout as delay } from 'node:timers/promises';
import { createRuntime, serve, singleUser, sqliteStore, type Agent } from 'heddle/server';

const count: Agent = async function* ({ threadId, runId, messages }) {
  for (let n = 0; n < (messages.at(-1)?.content === 'once' ? 1 : 20_000); n++) {
    yield { type: 'TEXT_MESSAGE_CHUNK', delta: `${n} ` };
    await delay(1);
  }
  yield { type: 'RUN_FINISHED', threadId, runId };
};

const [path, port] = process.argv.slice(2);
const runtime = createRuntime({
  agents: { default: count },
  identify: singleUser(),
  store: sqliteStore(path!),
  generateThreadNames: false,
});
process.send!((await serve(runtime, { port: Number(port) })).url);
process.on('disconnect', () => process.exit());
