import type { ServerResponse } from 'node:http';

/** A message that the model was shown, whichever API carried it. */
export interface Seen {
  readonly role: 'system' | 'user' | 'assistant' | 'tool';
  readonly text: string;
  /** The names of the tools that it calls. */
  readonly calls: readonly string[];
  /** Its attachments, as data URLs. */
  readonly files: readonly string[];
}

/** One request to the model. */
export interface Prompt {
  readonly messages: readonly Seen[];
  readonly tools: readonly string[];
  /** Why the real API would have refused it. */
  readonly fault?: string;
}

export interface Call {
  readonly name: string;
  readonly args: object;
}

export interface Writer {
  text(delta: string): void;
  end(calls?: readonly Call[]): void;
}

/** How one model API words its requests and its replies. */
export interface Dialect {
  read(body: any): Prompt;
  write(response: ServerResponse, body: any): Writer;
}

function openStream(response: ServerResponse): (payload: object) => void {
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  return (payload) => void response.write(`data: ${JSON.stringify(payload)}\n\n`);
}

/** OpenAI insists that each call is followed at once by its one result. */
function pairingFault(messages: any[]): string | undefined {
  const open = new Set<string>();
  for (const { role, tool_calls, tool_call_id } of [...messages, {}]) {
    if (role === 'tool' && !open.delete(tool_call_id)) return `The result ${tool_call_id} answers no call.`;
    if (role !== 'tool' && open.size) return `The call ${[...open]} has no result.`;
    for (const { id } of tool_calls ?? []) open.add(id);
  }
}

const usage = { prompt_tokens: 10, completion_tokens: 5, total_tokens: 15 };

export const openai: Dialect = {
  read: ({ messages, tools }) => ({
    messages: messages.map(({ role, content, tool_calls }: any): Seen => {
      const parts: any[] = Array.isArray(content) ? content : [{ text: content }];
      return {
        role: role === 'developer' ? 'system' : role,
        text: parts.map(({ text }) => text ?? '').join(''),
        calls: (tool_calls ?? []).map((call: any) => call.function.name),
        files: parts.flatMap((part) => part.image_url?.url ?? part.file?.file_data ?? []),
      };
    }),
    tools: (tools ?? []).map((tool: any) => tool.function.name),
    fault: pairingFault(messages),
  }),

  write(response, { model, stream }) {
    const head = { id: `chatcmpl-${crypto.randomUUID()}`, created: 1, model };
    if (!stream) return writeWhole(response, head);
    const send = openStream(response);
    const chunk = (delta: object, finish_reason: string | null = null) =>
      send({
        ...head,
        object: 'chat.completion.chunk',
        choices: [{ index: 0, delta, finish_reason }],
        ...(finish_reason && { usage }),
      });
    chunk({ role: 'assistant', content: '' });
    return {
      text: (content) => chunk({ content }),
      end(calls = []) {
        calls.forEach(({ name, args }, index) => {
          const id = `call_${crypto.randomUUID().slice(0, 8)}`;
          chunk({ tool_calls: [{ index, id, type: 'function', function: { name, arguments: '' } }] });
          for (const piece of JSON.stringify(args).match(/.{1,8}/g)!)
            chunk({ tool_calls: [{ index, function: { arguments: piece } }] });
        });
        chunk({}, calls.length ? 'tool_calls' : 'stop');
        response.end('data: [DONE]\n\n');
      },
    };
  },
};

/** A reply that was not asked for as a stream. Only text is ever wanted that way. */
function writeWhole(response: ServerResponse, head: object): Writer {
  const message = { role: 'assistant', content: '' };
  return {
    text: (delta) => void (message.content += delta),
    end() {
      const choices = [{ index: 0, message, finish_reason: 'stop' }];
      response.writeHead(200, { 'content-type': 'application/json' });
      response.end(JSON.stringify({ ...head, object: 'chat.completion', choices, usage }));
    },
  };
}

function readContent({ role, parts = [] }: any): Seen[] {
  const results = parts.flatMap(({ functionResponse }: any) => functionResponse ?? []);
  const others: any[] = parts.filter(({ functionResponse }: any) => !functionResponse);
  const message: Seen = {
    role: role === 'model' ? 'assistant' : role,
    text: others.map(({ text }) => text ?? '').join(''),
    calls: others.flatMap(({ functionCall }) => functionCall?.name ?? []),
    files: others.flatMap(({ inlineData: file }) =>
      file
        ? `data:${file.mimeType ?? file.mime_type};base64,${Buffer.from(file.data, 'base64').toString('base64')}`
        : [],
    ),
  };
  return [
    ...results.map(({ response }: any) => ({
      role: 'tool',
      text: JSON.stringify(response),
      calls: [],
      files: [],
    })),
    ...(others.length ? [message] : []),
  ];
}

export const gemini: Dialect = {
  read: ({ systemInstruction, contents, tools = [] }) => ({
    messages: [{ ...systemInstruction, role: 'system' }, ...contents].flatMap(readContent),
    tools: tools.flatMap((tool: any) => tool.functionDeclarations.map(({ name }: any) => name)),
  }),

  write(response) {
    const send = openStream(response);
    const usageMetadata = { promptTokenCount: 10, candidatesTokenCount: 5, totalTokenCount: 15 };
    const chunk = (parts: object[], finishReason?: string) =>
      send({ candidates: [{ index: 0, content: { role: 'model', parts }, finishReason }], usageMetadata });
    return {
      text: (text) => chunk([{ text }]),
      end(calls = []) {
        chunk(calls.length ? calls.map((functionCall) => ({ functionCall })) : [{ text: '' }], 'STOP');
        response.end();
      },
    };
  },
};
