// Streams and rules of OpenAI's Responses API.
import { errorBody, type Rule } from '../model-provider.js';

export const reasoning = (id: string) => ({
  type: 'reasoning',
  id,
  summary: [],
  encrypted_content: `sealed ${id}`,
});
export const output = (id: string, text: string, more = {}) => ({
  type: 'message',
  role: 'assistant',
  id,
  text,
  ...more,
});
export const webSearch = (id: string) => ({
  type: 'web_search_call',
  id,
  status: 'completed',
  action: { type: 'search', query: id },
});
export const functionCall = (id: string, name: string) => ({
  type: 'function_call',
  id: `fc_${id}`,
  call_id: id,
  name,
  arguments: '{}',
  status: 'completed',
});

/** An item's `text` streams as a delta, and its `during` are the events between its start and its end. */
export const response = (...items: any[]) => [
  { type: 'response.created', response: { id: 'resp', created_at: 1, model: 'gpt-5' } },
  ...items.flatMap(({ text, during = [], ...item }, output_index) => [
    { type: 'response.output_item.added', output_index, item },
    ...(text ? [{ type: 'response.output_text.delta', item_id: item.id, output_index, delta: text }] : []),
    ...during.map((event: object) => ({ ...event, item_id: item.id, output_index })),
    { type: 'response.output_item.done', output_index, item },
  ]),
  { type: 'response.completed', response: { usage: { input_tokens: 10, output_tokens: 5 } } },
];

export const referencesOf = (request: any): string[] =>
  request.input.filter(({ type }: any) => type === 'item_reference').map(({ id }: any) => id);

/** The API has only the items for which `has` is true. */
export const stores =
  (has: (id: string) => boolean): Rule =>
  (request) => {
    const gone = request.input && referencesOf(request).find((id) => !has(id));
    return gone && [404, errorBody(`Item with id '${gone}' not found.`)];
  };

export const needsReasoning: Rule = (request) => {
  const ids = referencesOf(request);
  const alone = ids.find((id, index) => /^(ws|ig)_/.test(id) && !ids[index - 1]?.startsWith('rs_'));
  return alone && `Item '${alone}' was provided without its required 'reasoning' item.`;
};
