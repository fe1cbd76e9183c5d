// The headless chats that `text` and `paced` compare.
import assert from 'node:assert/strict';
import { fetchOf, runOf, textEvents } from '../workloads/events.js';
import { history, prose, split } from '../workloads/text.js';
import { cpuTime } from './cpu.js';

/** Never contacted: each contender gets a `fetch` that answers from memory. */
const url = 'http://127.0.0.1/agent';
const ids = { threadId: 'thread', runId: 'run' };

const agUiEvents = (deltas) => runOf(ids, textEvents(deltas));
const aiSdkEvents = (deltas) => [
  { type: 'start', messageId: 'reply' },
  { type: 'text-start', id: 'text' },
  ...deltas.map((delta) => ({ type: 'text-delta', id: 'text', delta })),
  { type: 'text-end', id: 'text' },
  { type: 'finish' },
];

/** Each makes a chat that tells `see` of each change, and gives the function that sends a message. */
const CHATS = {
  Heddle: async (initialMessages, see, fetch) => {
    const { createClient } = await import('heddle');
    // The canned response cannot know the run's id, which earns a warning.
    const chat = createClient({ agentUrl: url, fetch, onWarning() {} }).chat({ initialMessages });
    chat.messages$.subscribe((messages) => see(messages.length, messages.at(-1).content));
    return () => chat.send('Go').then(() => chat.dispose());
  },

  'AI SDK Chat': async (earlier, see, fetch) => {
    const { Chat } = await import('@ai-sdk/react');
    const { DefaultChatTransport } = await import('ai');
    const chat = new Chat({
      messages: earlier.map(({ id, role, content }) => ({
        id,
        role,
        parts: [{ type: 'text', text: content }],
      })),
      transport: new DefaultChatTransport({ api: url, fetch }),
    });
    // This is how `useChat` subscribes.
    chat['~registerMessagesCallback'](() =>
      see(chat.messages.length, chat.messages.at(-1).parts.at(-1)?.text),
    );
    return () => chat.sendMessage({ text: 'Go' });
  },

  '@ag-ui/client': async (initialMessages, see, fetch) => {
    const { HttpAgent } = await import('@ag-ui/client');
    const agent = new HttpAgent({ url, fetch, threadId: ids.threadId, initialMessages });
    agent.subscribe({ onMessagesChanged: ({ messages }) => see(messages.length, messages.at(-1).content) });
    return () => {
      agent.addMessage({ id: 'prompt', role: 'user', content: 'Go' });
      return agent.runAgent({ runId: ids.runId });
    };
  },

  'TanStack AI': async (earlier, see, fetch) => {
    const { ChatClient, fetchServerSentEvents } = await import('@tanstack/ai-client');
    const chat = new ChatClient({
      initialMessages: earlier.map(({ id, role, content }) => ({
        id,
        role,
        parts: [{ type: 'text', content }],
      })),
      threadId: ids.threadId,
      connection: fetchServerSentEvents(url, { fetchClient: fetch }),
      onMessagesChange: (messages) => see(messages.length, messages.at(-1).parts.at(-1)?.content),
    });
    return () => chat.sendMessage('Go');
  },

  Floor: async (earlier, see, fetch) => async () => {
    const messages = [...earlier, { id: 'prompt', role: 'user', content: 'Go' }];
    const body = JSON.stringify({ ...ids, messages, state: {}, tools: [], context: [], forwardedProps: {} });
    const reader = (await fetch(url, { method: 'POST', body })).body.getReader();
    const decoder = new TextDecoder();
    let text = '';
    for (let chunk; !(chunk = await reader.read()).done;) {
      const event = JSON.parse(decoder.decode(chunk.value, { stream: true }).slice('data: '.length));
      if (event.type === 'TEXT_MESSAGE_CONTENT') see(messages.length + 1, (text += event.delta));
    }
  },
};

/** The contenders for a reply of `count` deltas, which come at once or `intervalMs` apart. */
export function textContenders(count, intervalMs) {
  const reply = prose(4 * count);
  const contender = ([name, open]) => {
    const respond = fetchOf((name === 'AI SDK Chat' ? aiSdkEvents : agUiEvents)(split(reply)), intervalMs);
    return [name, (size) => sample(open, size, respond, reply)];
  };
  return Object.fromEntries(Object.entries(CHATS).map(contender));
}

async function sample(open, size, respond, reply) {
  let seen;
  let request;
  let updates = 0;
  const see = (count, text) => {
    seen = { count, text };
    updates++;
  };
  const send = await open(history(size), see, (_url, { body }) => {
    request = body;
    return respond();
  });
  updates = 0;
  const ms = await cpuTime(send);
  assert.deepEqual(seen, { count: size + 2, text: reply });
  assert.ok(request.length > 500 * size, 'The request must hold the whole thread.');
  return { 'CPU ms': ms, updates };
}

/** In a long thread these take longer than the AI SDK. */
const SLOW_PEERS = ['@ag-ui/client', 'TanStack AI'];

export const isSlow = (name, messages) => messages > 10 && SLOW_PEERS.includes(name);

export const textTargets = (of, size) => [
  { name: 'Heddle ÷ floor', value: of('Heddle') / of('Floor'), atMost: size === 10 ? 1.5 : 2 },
  {
    name: 'fastest peer ÷ Heddle',
    value: Math.min(...['AI SDK Chat', ...SLOW_PEERS].map((name) => of(name) ?? Infinity)) / of('Heddle'),
    atLeast: 6,
  },
];
