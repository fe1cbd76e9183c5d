import type { ReactNode } from 'react';
import { expectTypeOf, test } from 'vitest';
import { z } from 'zod';
import { streaming } from 'heddle';
import * as heddle from 'heddle/react';

const schema = z.object({ city: z.string() });

test('tools and cards infer their arguments', () => {
  heddle.useTool({
    name: 'a',
    description: '',
    schema,
    handler: (args) => void expectTypeOf(args).toEqualTypeOf<{ city: string }>(),
  });
  heddle.useHumanInTheLoop({
    name: 'a',
    parameters: schema,
    render({ status, parameters, args }) {
      expectTypeOf(args.city).toEqualTypeOf<string | undefined>();
      if (status === 'complete') expectTypeOf(parameters.city).toEqualTypeOf<string>();
      return null;
    },
  });
  // @ts-expect-error There is no such parameter.
  heddle.useRenderTool({ name: 'a', parameters: schema, render: ({ parameters }) => parameters.town });
});

test('state, slices and values are inferred', () => {
  const { state, setState } = heddle.useAgent({
    initialState: { count: 1 },
    select: ({ count }) => String(count),
  });
  expectTypeOf(state).toEqualTypeOf<string>();
  setState(({ count }) => ({ count: count + 1 }));
  // @ts-expect-error The state's count is a number.
  setState({ count: 'one' });
  const completion = heddle.useStructuredCompletion({ input: '', schema });
  if (completion.status === 'complete') expectTypeOf(completion.value).toEqualTypeOf<{ city: string }>();
  expectTypeOf(heddle.useJsonParser('', { schema }).value?.city).toEqualTypeOf<string | undefined>();
});

test('a schema must fit the component’s props', () => {
  const Card = (props: { title: string; size?: number; children?: ReactNode }) => props.children;
  const base = { name: 'Card', description: '' };
  heddle.exposeComponent(Card, { ...base, props: { title: streaming(z.string()) }, children: 'any' });
  heddle.exposeComponent(Card, {
    ...base,
    props: z.object({ title: z.string(), size: z.number().optional() }),
  });
  // @ts-expect-error The wrong type.
  heddle.exposeComponent(Card, { ...base, props: { title: z.number() } });
  // @ts-expect-error An unknown prop.
  heddle.exposeComponent(Card, { ...base, props: { title: z.string(), colour: z.string() } });
  // @ts-expect-error A required prop is missing.
  heddle.exposeComponent(Card, base);
});

test('typed replies and completions are inferred', () => {
  const [message] = heddle.useStructuredChat({ schema }).messages;
  if (message?.role === 'assistant') {
    expectTypeOf(message.value?.city).toEqualTypeOf<string | undefined>();
    if (message.isComplete) expectTypeOf(message.value).toEqualTypeOf<{ city: string }>();
  }
  const text = heddle.useCompletion({ input: '' });
  if (text.status === 'complete') expectTypeOf(text.value).toEqualTypeOf<string>();
  expectTypeOf(heddle.useUiCompletion({ input: '', components: [] }).ui).toEqualTypeOf<ReactNode>();
});
