import { createClient } from 'heddle';
import { createRuntime, serve, singleUser, sqliteStore } from 'heddle/server';
import { scriptedAgent } from 'heddle/testing';

const runtime = createRuntime({
  agents: { default: scriptedAgent(() => 'Scripted reply') },
  identify: singleUser(),
  store: sqliteStore(':memory:'),
});
const server = await serve(runtime, { port: 0 });

const client = createClient({ url: server.url });
const chat = client.chat();
await chat.send('Hello');
console.log(chat.snapshot.messages.at(-1)?.content);

client.dispose();
await server.close();
