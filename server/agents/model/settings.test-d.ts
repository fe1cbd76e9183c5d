import { smoothStream } from 'ai';
import type { AssistantMessage, MessageFile, MessageSource } from 'heddle';
import { modelAgent } from 'heddle/server';
import { expectTypeOf, test } from 'vitest';

const model = 'openai/gpt-5';

test("the AI SDK's settings compile, with either version", () => {
  modelAgent({
    model,
    temperature: 0,
    maxRetries: 1,
    headers: { a: 'b' },
    timeout: 5000,
    toolChoice: 'auto',
  });
  modelAgent({ model, timeout: { totalMs: 1, toolMs: 1, tools: { wipeMs: 1 } }, activeTools: ['wipe'] });
  modelAgent({
    model,
    providerOptions: { openai: { store: false } },
    experimental_transform: smoothStream(),
  });
  modelAgent({
    model,
    toolApproval: { wipe: 'denied', pay: ({ sum }: { sum: number }) => (sum ? 'user-approval' : undefined) },
  });
  modelAgent({
    model,
    toolApproval: ({ toolCall }) => (toolCall.toolName === 'wipe' ? 'denied' : 'approved'),
  });
  modelAgent({ model, eachRequest: { onFinish: ({ text }) => void expectTypeOf(text).toBeString() } });
  // @ts-expect-error The loop is Heddle's.
  modelAgent({ model, stopWhen: () => true });
  // @ts-expect-error A temperature is a number.
  modelAgent({ model, temperature: 'warm' });
});

test('a reply has its sources and files', () => {
  expectTypeOf<AssistantMessage['sources']>().toEqualTypeOf<readonly MessageSource[] | undefined>();
  expectTypeOf<AssistantMessage['files']>().toEqualTypeOf<readonly MessageFile[] | undefined>();
});
