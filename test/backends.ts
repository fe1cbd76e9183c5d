import { EventSchemas, RunAgentInputSchema } from '@ag-ui/core/schemas';
import type { ClientOptions } from 'heddle';
import type { ScriptedAgent } from 'heddle/testing';
import { expect, onTestFinished } from 'vitest';
import { listen, startRuntime, testClient } from './runtime.js';

/** Serves an agent as a plain AG-UI endpoint. */
export async function serveAgent(agent: ScriptedAgent) {
  const { url } = await listen(async (request, response) => {
    const left = new AbortController();
    response.on('close', () => left.abort());
    const input = JSON.parse(Buffer.concat(await request.toArray()).toString());
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    for await (const event of agent(input, left)) response.write(`data: ${JSON.stringify(event)}\n\n`);
    response.end();
  });
  return url;
}

const checked = (agent: ScriptedAgent) =>
  onTestFinished(() => agent.requests.forEach((input) => RunAgentInputSchema.parse(input)));

/** Both ways to reach an agent. All that the agent is sent must pass AG-UI's schemas. */
export const backends = [
  {
    name: 'a plain endpoint',
    async connect(agent: ScriptedAgent, options: ClientOptions = {}) {
      checked(agent);
      return testClient({ agentUrl: await serveAgent(agent), ...options });
    },
  },
  {
    name: 'a runtime',
    async connect(agent: ScriptedAgent, options: ClientOptions = {}) {
      checked(agent);
      return (await startRuntime(agent)).client(options);
    },
  },
];

export const sse = (events: readonly unknown[], end = '\n') =>
  events.map((event) => `data: ${JSON.stringify(event)}${end}${end}`).join('');

/** A `fetch` that answers with these chunks. */
export const answering =
  (...chunks: (string | Uint8Array)[]) =>
  async () =>
    new Response(
      new ReadableStream({
        start(controller) {
          for (const chunk of chunks)
            controller.enqueue(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
          controller.close();
        },
      }),
      { headers: { 'content-type': 'text/event-stream' } },
    );

/** Plays a response to a new chat, and checks that all which comes out is strict AG-UI. */
export async function playTo(
  fetch: ClientOptions['fetch'],
  chatOptions = {},
  clientOptions: ClientOptions = {},
) {
  const client = testClient({ agentUrl: 'http://127.0.0.1/agent', fetch, ...clientOptions });
  const chat = client.chat<any>(chatOptions);
  const events: any[] = [];
  chat.events$.subscribe((event) => events.push(event));
  await chat.send('Hi');
  for (const event of events) expect(EventSchemas.parse(event)).toEqual(event);
  return {
    chat,
    events,
    warnings: client.warnings,
    ...chat.snapshot,
    messages: chat.snapshot.messages as any[],
  };
}
