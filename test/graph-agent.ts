import { createCipheriv } from 'node:crypto';
import type { AgentEvent, ContentPart } from 'heddle';
import type { Agent } from 'heddle/server';

/** Bytes that nothing can compress, and that are the same for a seed. */
export const noise = (size: number, seed: number): Buffer =>
  createCipheriv('aes-128-ctr', Buffer.alloc(16, seed), Buffer.from(String(seed).padStart(16))).update(
    Buffer.alloc(size),
  );

export const photoOf = (size: number, seed: number): ContentPart => ({
  type: 'image',
  source: { type: 'data', mimeType: 'image/png', value: noise(size, seed).toString('base64') },
});

const asGraphHasIt = ({ id, role, content }: any) => ({
  content: Array.isArray(content)
    ? content.map((part) =>
        part.source ? { image_url: { url: `data:image/png;base64,${part.source.value}` } } : part,
      )
    : content,
  type: role,
  id,
});

/** A scripted agent that repeats the whole thread after each step, in the events that LangGraph's adapter uses. */
export const graphAgent: Agent = async function* ({ threadId, runId, messages }) {
  const content = noise(300, messages.length).toString('hex').replace(/.{6}/g, '$& ');
  const all = [...messages, { id: `reply-${runId}`, role: 'assistant' as const, content }];
  const [before, after] = [messages, all].map((each) => ({ messages: each.map(asGraphHasIt) }));
  yield* [
    { type: 'RAW', event: { event: 'on_chain_start', data: { input: before } } },
    { type: 'STATE_SNAPSHOT', snapshot: before },
    { type: 'TEXT_MESSAGE_CHUNK', messageId: `reply-${runId}`, delta: content },
    { type: 'STATE_SNAPSHOT', snapshot: { messages: after!.messages.slice(-2) } },
    { type: 'RAW', event: { event: 'on_chain_end', data: { input: before, output: after } } },
    { type: 'STATE_SNAPSHOT', snapshot: after },
    { type: 'MESSAGES_SNAPSHOT', messages: all },
    { type: 'RUN_FINISHED', threadId, runId },
  ] satisfies AgentEvent[];
};
