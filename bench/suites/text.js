import assert from 'node:assert/strict';
import { cpuTime } from '../harness/cpu.js';
import { fetchOf, runOf, textEvents } from '../workloads/events.js';
import { history, prose, split } from '../workloads/text.js';

export const title = '2,000 text deltas, one SSE event a chunk, one subscriber';
export const unit = 'messages';
export const sizes = [10, 1000];
export const warmUps = 20;
export const samples = 15;

const REPLY = prose(8000);
const DELTAS = split(REPLY);
/** Never contacted: each contender gets a `fetch` that answers from memory. */
const url = 'http://127.0.0.1/agent';
const ids = { threadId: 'thread', runId: 'run' };

const agUi = fetchOf(runOf(ids, textEvents(DELTAS)));
const aiSdk = fetchOf([
  { type: 'start', messageId: 'reply' },
  { type: 'text-start', id: 'text' },
  ...DELTAS.map((delta) => ({ type: 'text-delta', id: 'text', delta })),
  { type: 'text-end', id: 'text' },
  { type: 'finish' },
]);

/** @param open Makes a chat that tells `see` of each change, and gives the function that sends a message. */
const contender = (open) => async (size) => {
  let seen;
  let updates = 0;
  const see = (count, text) => {
    seen = { count, text };
    updates++;
  };
  const send = await open(history(size), see);
  updates = 0;
  const ms = await cpuTime(send);
  assert.deepEqual(seen, { count: size + 2, text: REPLY });
  return { 'CPU ms': ms, updates };
};

export const contenders = {
  Heddle: contender(async (initialMessages, see) => {
    const { createClient } = await import('heddle');
    // The canned response cannot know the run's id, which earns a warning.
    const chat = createClient({ agentUrl: url, fetch: agUi, onWarning() {} }).chat({ initialMessages });
    chat.messages$.subscribe((messages) => see(messages.length, messages.at(-1).content));
    return () => chat.send('Go');
  }),

  'AI SDK Chat': contender(async (earlier, see) => {
    const { Chat } = await import('@ai-sdk/react');
    const { DefaultChatTransport } = await import('ai');
    const chat = new Chat({
      messages: earlier.map(({ id, role, content }) => ({
        id,
        role,
        parts: [{ type: 'text', text: content }],
      })),
      transport: new DefaultChatTransport({ api: url, fetch: aiSdk }),
    });
    // This is how `useChat` subscribes.
    chat['~registerMessagesCallback'](() =>
      see(chat.messages.length, chat.messages.at(-1).parts.at(-1)?.text),
    );
    return () => chat.sendMessage({ text: 'Go' });
  }),

  '@ag-ui/client': contender(async (initialMessages, see) => {
    const { HttpAgent } = await import('@ag-ui/client');
    const agent = new HttpAgent({ url, fetch: agUi, threadId: ids.threadId, initialMessages });
    agent.subscribe({ onMessagesChanged: ({ messages }) => see(messages.length, messages.at(-1).content) });
    return () => {
      agent.addMessage({ id: 'prompt', role: 'user', content: 'Go' });
      return agent.runAgent({ runId: ids.runId });
    };
  }),

  'TanStack AI': contender(async (earlier, see) => {
    const { ChatClient, fetchServerSentEvents } = await import('@tanstack/ai-client');
    const chat = new ChatClient({
      initialMessages: earlier.map(({ id, role, content }) => ({
        id,
        role,
        parts: [{ type: 'text', content }],
      })),
      threadId: ids.threadId,
      connection: fetchServerSentEvents(url, { fetchClient: agUi }),
      onMessagesChange: (messages) => see(messages.length, messages.at(-1).parts.at(-1)?.content),
    });
    return () => chat.sendMessage('Go');
  }),

  Floor: contender(async (earlier, see) => async () => {
    const reader = (await agUi()).body.getReader();
    const decoder = new TextDecoder();
    let text = '';
    for (let chunk; !(chunk = await reader.read()).done;) {
      const event = JSON.parse(decoder.decode(chunk.value, { stream: true }).slice('data: '.length));
      if (event.type === 'TEXT_MESSAGE_CONTENT') see(earlier.length + 2, (text += event.delta));
    }
  }),
};

export const targets = (of) => [
  {
    name: 'fastest peer ÷ Heddle',
    value: Math.min(of('AI SDK Chat'), of('@ag-ui/client'), of('TanStack AI')) / of('Heddle'),
    atLeast: 3,
  },
  { name: 'Heddle ÷ floor', value: of('Heddle') / of('Floor'), atMost: 2 },
];
