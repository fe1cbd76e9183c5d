import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { EventSchemas } from '@ag-ui/core/schemas';
import { createAnthropic } from '@ai-sdk/anthropic';
import { createGoogleGenerativeAI } from '@ai-sdk/google';
import { createOpenAI } from '@ai-sdk/openai';
import { createOpenAICompatible } from '@ai-sdk/openai-compatible';
import type { AgentEvent, Message, RunAgentInput } from 'heddle';
import type { Agent } from 'heddle/server';
import { onTestFinished } from 'vitest';
import { toolErrorOf, type EventOf } from '#protocol';

/** The payloads of an event stream, or a function that answers by hand. */
export type Answer = readonly object[] | ((response: ServerResponse, request: any) => void);

/** One of a provider's rules. For a request that breaks it, it gives the error's message, or its status and body. */
export type Rule = (
  request: any,
) => string | readonly [status: number, body: object | string] | false | undefined;

export const isVersion7 = process.env.AI_SDK_VERSION === '7';

export function writeEvents(response: ServerResponse, payloads: readonly any[]) {
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  for (const payload of payloads) {
    response.write(`${payload.type ? `event: ${payload.type}\n` : ''}data: ${JSON.stringify(payload)}\n\n`);
  }
}

/**
 * A local model API behind real AI SDK providers. It gives its answers in turn, and repeats the last. A request that
 * breaks one of its `rules` goes into `refused`, and uses up no answer.
 */
export async function startProvider(...answers: Answer[]) {
  const requests: any[] = [];
  const refused: any[] = [];
  const rules: Rule[] = [];
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    const broken = rules.map((rule) => rule(JSON.parse(body))).find(Boolean);
    if (broken) {
      refused.push(JSON.parse(body));
      const [status, error] = typeof broken === 'string' ? [400, errorBody(broken)] : broken;
      response.writeHead(status, { 'retry-after-ms': '0' });
      return response.end(typeof error === 'string' ? error : JSON.stringify(error));
    }
    const answer = answers[requests.length] ?? answers.at(-1)!;
    requests.push(body ? JSON.parse(body) : request.url);
    if (typeof answer === 'function') return answer(response, requests.at(-1));
    writeEvents(response, answer);
    response.end(request.url!.endsWith('/chat/completions') ? 'data: [DONE]\n\n' : '');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const settings = {
    baseURL: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    apiKey: 'sk-secret',
  };
  return {
    url: settings.baseURL,
    settings,
    requests,
    refused,
    rules,
    responses: createOpenAI(settings)('gpt-5'),
    openai: createOpenAI(settings).chat('gpt-4.1'),
    anthropic: createAnthropic(settings)('claude-sonnet-4-5'),
    google: createGoogleGenerativeAI(settings)('gemini-3-pro-preview'),
    compatible: createOpenAICompatible({ ...settings, name: 'local' })('llama'),
  };
}

export const errorBody = (message: string, more = {}) => ({
  type: 'error',
  error: { type: 'invalid_request_error', message, ...more },
});

export const chunk = (delta: object, finish_reason: string | null = null) => ({
  choices: [{ index: 0, delta, finish_reason }],
  ...(finish_reason && { usage: { prompt_tokens: 10, completion_tokens: 5, total_tokens: 15 } }),
});

export const says = (content: string, finish = 'stop') => [chunk({ content }), chunk({}, finish)];

export const calls = (list: [name: string, args: object | string][], finish = 'tool_calls') => [
  ...list.map(([name, args], index) => {
    const call = { name, arguments: typeof args === 'string' ? args : JSON.stringify(args) };
    return chunk({ tool_calls: [{ index, id: `call_${index}`, type: 'function', function: call }] });
  }),
  chunk({}, finish),
];

export const user = (content: any): Message => ({ id: crypto.randomUUID(), role: 'user', content });

interface Options {
  signal?: AbortSignal;
  onEvent?(event: AgentEvent): void;
}

/** Runs an agent, checks each event against AG-UI's schemas, and rebuilds the history as a client would. */
export async function runAgent(agent: Agent, given: Partial<RunAgentInput> = {}, options: Options = {}) {
  const input = { threadId: 't', runId: 'r', messages: [user('Hi')], tools: [], context: [], ...given };
  const events: AgentEvent[] = [];
  for await (const event of agent(input, {
    signal: options.signal ?? new AbortController().signal,
    user: 'u1',
  })) {
    EventSchemas.parse(event);
    events.push(event);
    options.onEvent?.(event);
  }
  const added = messagesOf(events);
  return {
    events,
    end: events.at(-1) as EventOf<'RUN_FINISHED'> & { outcome: any },
    messages: [...input.messages, ...added] as Message[],
    text: added.map((message) => (message.role === 'assistant' && message.content) || '').join(''),
    calls: added.flatMap((message) => message.toolCalls ?? []),
    results: added.filter((message) => message.role === 'tool'),
  };
}

function messagesOf(events: AgentEvent[]): any[] {
  const messages = new Map<string, any>();
  const toolCalls = new Map<string, any>();
  for (const event of events) {
    if (event.type === 'TEXT_MESSAGE_START' || event.type === 'REASONING_MESSAGE_START') {
      messages.set(event.messageId, { id: event.messageId, role: event.role, content: '' });
    } else if (event.type === 'TEXT_MESSAGE_CONTENT' || event.type === 'REASONING_MESSAGE_CONTENT') {
      messages.get(event.messageId).content += event.delta;
    } else if (event.type === 'TOOL_CALL_START') {
      const id = event.parentMessageId!;
      const call = {
        id: event.toolCallId,
        type: 'function',
        function: { name: event.toolCallName, arguments: '' },
      };
      if (!messages.has(id)) messages.set(id, { id, role: 'assistant' });
      (messages.get(id).toolCalls ??= []).push(call);
      toolCalls.set(call.id, call);
    } else if (event.type === 'TOOL_CALL_ARGS') {
      toolCalls.get(event.toolCallId).function.arguments += event.delta;
    } else if (event.type === 'TOOL_CALL_RESULT') {
      const { messageId: id, toolCallId, content } = event;
      messages.set(id, { id, role: 'tool', toolCallId, content, error: toolErrorOf(event) });
    } else if (event.type === 'REASONING_ENCRYPTED_VALUE') {
      (event.subtype === 'message' ? messages : toolCalls).get(event.entityId).encryptedValue =
        event.encryptedValue;
    }
  }
  return [...messages.values()];
}
