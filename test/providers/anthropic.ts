// Streams and rules of Anthropic's Messages API.
import { createHash } from 'node:crypto';
import { writeEvents, type Answer, type Rule } from '../model-provider.js';

export const text = (value: string, citations?: object[]) => ({
  type: 'text',
  text: value,
  ...(citations && { citations }),
});
export const thinking = (value: string) => ({ type: 'thinking', thinking: value });
export const toolUse = (id: string, name: string, input = {}, more = {}) => ({
  type: 'tool_use',
  id,
  name,
  input,
  ...more,
});
export const search = (id: string) => ({
  type: 'server_tool_use',
  id,
  name: 'web_search',
  input: { query: id },
});
export const found = (id: string, url = `https://example.com/${id}`) => ({
  type: 'web_search_tool_result',
  tool_use_id: id,
  content: [
    { type: 'web_search_result', url, title: 'Looms', encrypted_content: 'E'.repeat(400), page_age: null },
  ],
});

/** A thinking block's signature covers the system prompt, the tools and all earlier messages. */
const sign = ({ system, tools }: any, before: unknown[]): string =>
  createHash('sha256')
    .update(JSON.stringify([system, tools, before]))
    .digest('base64');

function eventsOf(block: any, signature: string): [start: object, ...deltas: object[]] {
  switch (block.type) {
    case 'text':
      return [
        { type: 'text', text: '' },
        ...(block.citations ?? []).map((citation: object) => ({ type: 'citations_delta', citation })),
        { type: 'text_delta', text: block.text },
      ];
    case 'thinking':
      return [
        thinking(''),
        { type: 'thinking_delta', thinking: block.thinking },
        { type: 'signature_delta', signature },
      ];
    case 'compaction':
      return [
        { ...block, content: null },
        { type: 'compaction_delta', content: block.content },
      ];
    case 'tool_use':
    case 'server_tool_use':
      return [
        { ...block, input: {} },
        { type: 'input_json_delta', partial_json: JSON.stringify(block.input) },
      ];
    default:
      return [block];
  }
}

export function message(blocks: any[], ending: object = {}): Answer {
  const stop_reason = blocks.some(({ type }) => type === 'tool_use') ? 'tool_use' : 'end_turn';
  return (response, request) => {
    const content = blocks.flatMap((block, index) => {
      const [content_block, ...deltas] = eventsOf(block, sign(request, request.messages));
      return [
        { type: 'content_block_start', index, content_block },
        ...deltas.map((delta) => ({ type: 'content_block_delta', index, delta })),
        { type: 'content_block_stop', index },
      ];
    });
    writeEvents(response, [
      { type: 'message_start', message: { id: 'msg', role: 'assistant', usage: { input_tokens: 100 } } },
      ...content,
      { type: 'message_delta', delta: { stop_reason, ...ending }, usage: { output_tokens: 5 } },
      { type: 'message_stop' },
    ]);
    response.end();
  };
}

export const says = (value: string): Answer => message([text(value)]);

export const blocksOf = (request: any): any[] => request.messages.flatMap(({ content }: any) => content);

export const bindsThinking: Rule = (request) =>
  request.thinking?.block_binding?.prefix_mismatch_behavior !== 'drop_block' &&
  request.messages.some(({ content }: any, index: number) =>
    content.some(
      ({ signature }: any) => signature && signature !== sign(request, request.messages.slice(0, index)),
    ),
  ) &&
  'messages.1.content.0: Invalid `signature` in `thinking` block. The block is bound to a different conversation.';

export const checksCalls: Rule = (request) => {
  const calls = blocksOf(request).filter(({ type }) => type === 'tool_use');
  if (calls.some(({ id }) => !/^[\w-]{1,64}$/.test(id)))
    return "tool_use.id: String should match pattern '^[a-zA-Z0-9_-]+$'";
  if (new Set(calls.map(({ id }) => id)).size < calls.length) return '`tool_use` ids must be unique';
  const isAnswered = ({ id }: any) => blocksOf(request).some(({ tool_use_id }) => tool_use_id === id);
  if (!calls.every(isAnswered))
    return '`tool_use` ids were found without `tool_result` blocks immediately after';
  const hosted = blocksOf(request).filter(({ type }) => type === 'server_tool_use');
  if (hosted.some(({ id }) => !id.startsWith('srvtoolu_')))
    return 'server_tool_use.id: String should match pattern';
  const last = request.messages.at(-1);
  const goesOn = last.role === 'assistant' || last.content.every(({ type }: any) => type === 'tool_result');
  return (
    !hosted.every(isAnswered) && !goesOn && 'A server tool use was found without a corresponding result block'
  );
};
