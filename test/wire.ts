import { EventSchemas, RunAgentInputSchema } from '@ag-ui/core/schemas';
import { remoteAgent } from 'heddle/server';
import { expect, onTestFinished } from 'vitest';
import { sse } from './backends.js';
import { listen, startRuntime, testClient } from './runtime.js';

// Events as a backend puts them on the wire, and an endpoint that sends them untouched.

export const FINISHED = { type: 'RUN_FINISHED' };
export const says = (messageId: string, delta: unknown) => [
  { type: 'TEXT_MESSAGE_START', messageId },
  { type: 'TEXT_MESSAGE_CONTENT', messageId, delta },
  { type: 'TEXT_MESSAGE_END', messageId },
];
export const calls = (toolCallId: string, toolCallName: string, args = {}, parentMessageId?: string) => [
  { type: 'TOOL_CALL_START', toolCallId, toolCallName, ...(parentMessageId && { parentMessageId }) },
  { type: 'TOOL_CALL_ARGS', toolCallId, delta: JSON.stringify(args) },
  { type: 'TOOL_CALL_END', toolCallId },
];
export const gives = (toolCallId: string, content: unknown) => ({
  type: 'TOOL_CALL_RESULT',
  toolCallId,
  content,
});
export const asks = (...interrupts: object[]) => ({
  ...FINISHED,
  outcome: { type: 'interrupt', interrupts },
});
export const snapshot = (...messages: object[]) => ({ type: 'MESSAGES_SNAPSHOT', messages });
export const toolCall = (id: string, name: string, args = {}) => ({
  id,
  type: 'function',
  function: { name, arguments: JSON.stringify(args) },
});

/** Gives the events of one response. `RUN_STARTED` goes ahead of them, and `RUN_FINISHED` after if they lack an end. */
export type Responder = (input: any, number: number) => any[];

export async function serveEvents(respond: Responder) {
  const requests: any[] = [];
  const { url } = await listen(async (request, response) => {
    const input = JSON.parse(Buffer.concat(await request.toArray()).toString());
    const events = respond(input, requests.push(input)).flat(2);
    const ending = /^RUN_(FINISHED|ERROR)$/.test(events.at(-1)?.type) ? [] : [FINISHED];
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    response.end(sse([{ type: 'RUN_STARTED', runId: input.runId }, ...events, ...ending]));
  });
  onTestFinished(() => requests.forEach((input) => RunAgentInputSchema.parse(input)));
  return { url, requests };
}

/** Both ways to an endpoint. `warned` gives the warnings of the client and of any runtime. */
export const routes = [
  {
    name: 'agentUrl',
    async reach(url: string) {
      const client = testClient({ agentUrl: url });
      return { client, warned: () => client.warnings.map(({ message }) => message) };
    },
  },
  {
    name: 'remoteAgent',
    async reach(url: string) {
      const runtime = await startRuntime(remoteAgent({ url }));
      const client = runtime.client();
      return { client, warned: () => [...client.warnings, ...runtime.logged].map(({ message }) => message) };
    },
  },
].map((route) => ({
  ...route,
  /** A chat with a backend, all of whose events must come out as strict AG-UI. */
  async open(respond: Responder, options = {}) {
    const { url, requests } = await serveEvents(respond);
    const { client, warned } = await route.reach(url);
    const chat = client.chat<any>(options);
    const events: unknown[] = [];
    chat.events$.subscribe((event) => events.push(event));
    onTestFinished(() => events.forEach((event) => expect(EventSchemas.parse(event)).toEqual(event)));
    return { chat, client, requests, warned };
  },
}));

/** What a user sees of some messages, in order: texts, and calls with their results. */
export const shown = (messages: readonly any[]): string[] =>
  messages.flatMap(({ role, content, toolCalls = [] }) =>
    role === 'tool'
      ? []
      : [
          ...(content ? [content] : []),
          ...toolCalls.map(({ id, function: call }: any) => {
            const result = messages.find(({ toolCallId }) => toolCallId === id);
            return `${call.name}${call.arguments}${result ? ` → ${result.content}` : ''}`;
          }),
        ],
  );
