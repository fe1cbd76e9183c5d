import { input, signal, type Resource } from '@angular/core';
import { expectTypeOf, test } from 'vitest';
import { z } from 'zod';
import { streaming, type ChatMessage } from 'heddle';
import * as heddle from 'heddle/angular';

const schema = z.object({ city: z.string() });

test('tools infer their arguments, from an object or a function', () => {
  heddle.createTool({
    name: 'a',
    description: signal(''),
    schema,
    handler: (args) => void expectTypeOf(args).toEqualTypeOf<{ city: string }>(),
  });
  heddle.createTool(() => ({
    name: 'a',
    description: '',
    schema,
    handler: ({ city }: { city: string }) => city,
  }));
});

test('a card’s input must take the parameters', () => {
  class Weather {
    parameters = input.required<{ city?: string }>();
  }
  class Clock {
    parameters = input.required<{ hour: number }>();
  }
  heddle.injectRenderTool({ name: 'a', parameters: schema, render: Weather });
  heddle.injectRenderTool({ name: 'a', render: Clock });
  // @ts-expect-error It wants other parameters.
  heddle.injectRenderTool({ name: 'a', parameters: schema, render: Clock });
});

test('state, slices and values are inferred', () => {
  const { state, setState } = heddle.injectAgent({
    initialState: { count: 1 },
    select: ({ count }) => String(count),
  });
  expectTypeOf(state()).toEqualTypeOf<string>();
  setState(({ count }) => ({ count: count + 1 }));
  // @ts-expect-error The state's count is a number.
  setState({ count: 'one' });
  const chat = heddle.chatResource({ threadId: signal('t'), initialState: { count: 1 } });
  expectTypeOf(chat.state()).toEqualTypeOf<{ count: number }>();
  expectTypeOf(chat).toExtend<Resource<readonly ChatMessage[]>>();
  expectTypeOf(heddle.structuredCompletionResource({ input: signal(''), schema }).result()).toEqualTypeOf<
    { city: string } | undefined
  >();
  expectTypeOf(heddle.injectJsonParser(signal(''), { schema }).value()?.city).toEqualTypeOf<
    string | undefined
  >();
});

test('a schema must fit the component’s inputs', () => {
  class Card {
    title = input.required<string>();
    size = input(1);
    close() {}
  }
  heddle.exposeComponent(Card, { description: '', input: { title: streaming(z.string()) }, children: 'any' });
  heddle.exposeComponent(Card, {
    description: '',
    input: z.object({ title: z.string(), size: z.number().optional() }),
  });
  // @ts-expect-error The wrong type.
  heddle.exposeComponent(Card, { description: '', input: { title: z.number() } });
  // @ts-expect-error A method is no input.
  heddle.exposeComponent(Card, { description: '', input: { title: z.string(), close: z.string() } });
});

test('typed replies and completions are inferred', () => {
  const [message] = heddle.structuredChatResource({ schema, threadId: signal('t') }).value();
  if (message?.role === 'assistant' && message.isComplete)
    expectTypeOf(message.value).toEqualTypeOf<{ city: string }>();
  expectTypeOf(heddle.completionResource({ input: signal('') })).toExtend<Resource<string | undefined>>();
});
