import type { LanguageModel } from 'ai';

export type Model = Extract<LanguageModel, { specificationVersion: 'v3' }>;

type CallOptions = Parameters<Model['doStream']>[0];

/** What a tool gave back. */
export interface Result<Value = unknown> {
  readonly name: string;
  readonly value: Value;
  readonly error?: string;
}

/** What a script reads: a model's request, taken apart. */
export interface Turn {
  /** The user's latest message. */
  readonly request: string;
  /** What the user wrote before that, oldest first. */
  readonly earlier: readonly string[];
  /** The results of the tools that were called since the request. */
  readonly results: readonly Result[];
  readonly state: unknown;
  readonly context: readonly { readonly description: string; readonly value: string }[];
}

export interface Reply {
  readonly text?: string;
  readonly sources?: readonly { readonly url: string; readonly title: string }[];
  readonly files?: readonly { readonly mediaType: string; readonly content: string }[];
  readonly calls?: readonly { readonly name: string; readonly args: object }[];
}

/** Stands in for a model's judgement. It is asked again after each round of tool calls. */
export type Script = (turn: Turn) => Reply;

export const call = (name: string, args: object = {}): Reply => ({ calls: [{ name, args }] });

export const resultOf = <Value>({ results }: Turn, name: string): Value | undefined =>
  results.findLast((result) => result.name === name && !result.error)?.value as Value | undefined;

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

export function readTurn({ prompt }: CallOptions): Turn {
  const requests: string[] = [];
  let results: Result[] = [];
  let system: string[] = [];

  for (const message of prompt) {
    if (message.role === 'system') {
      system = message.content.split('\n');
    } else if (message.role === 'user') {
      requests.push(message.content.map((part) => (part.type === 'text' ? part.text : '')).join(''));
      results = [];
    } else if (message.role === 'tool') {
      for (const part of message.content) {
        if (part.type !== 'tool-result') continue;
        const { toolName: name, output } = part;
        const value = 'value' in output ? output.value : undefined;
        const error = output.type.startsWith('error') ? String(value) : undefined;
        results.push({ name, value: typeof value === 'string' ? parse(value) : value, error });
      }
    }
  }

  /** `modelAgent` puts each kind of data on the line after the one that announces it. */
  function dataAfter(opening: string): unknown {
    const index = system.findLastIndex((line) => line.startsWith(opening));
    return index < 0 ? undefined : parse(system[index + 1] ?? '');
  }

  return {
    request: requests.pop() ?? '',
    earlier: requests,
    results,
    state: dataAfter('The state that you share') ?? {},
    context: (dataAfter('Context follows') ?? []) as Turn['context'],
  };
}
