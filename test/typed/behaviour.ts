import type { Client } from 'heddle';
import { scriptedAgent, scriptedRuntime, type Script, type ScriptedAgentOptions } from 'heddle/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { forever, gate, startRuntime } from '../runtime.js';

export type Hook = 'structuredChat' | 'completion' | 'uiCompletion' | 'threads';

export interface Mounted {
  /** The hook's latest result, in React's words. */
  now(): any;
  setOptions(options: object): void;
  /** The text of what `ui` drew. */
  drawn(): string;
}

/** How a binding mounts one hook. Its `note` is a component with a streaming `text`. */
export interface TypedDriver {
  mount(client: Client, hook: Hook, options: object): Mounted;
  note: unknown;
}

const schema = z.object({ city: z.string(), tags: z.array(z.string()).default([]) });
const repliesOf = (chat: Mounted) => chat.now().messages.filter(({ role }: any) => role === 'assistant');

/** All that the typed hooks, and the test kit's threads, must do in both React and Angular. */
export function describeTyped({ mount, note }: TypedDriver) {
  function start(script: Script, hook: Hook, options: object, pace?: ScriptedAgentOptions) {
    const agent = scriptedAgent(script, pace);
    const client = agent.client();
    onTestFinished(() => client.dispose());
    return [mount(client, hook, options), agent] as const;
  }

  describe('a structured chat', () => {
    test('streams a partial value, checks it at the end, and leaves earlier replies be', async () => {
      const script = ['{"city":"Oslo","tags":null}', '{"city":"Rome"}'];
      const [chat, agent] = start(script, 'structuredChat', { schema }, { paused: true });
      const sending = chat.now().send('Norway');
      agent.step(3);
      await expect.poll(() => repliesOf(chat)).toMatchObject([{ value: { city: 'Osl' }, isComplete: false }]);
      agent.resume();
      await sending;
      await expect
        .poll(() => repliesOf(chat))
        .toMatchObject([{ value: { city: 'Oslo', tags: [] }, isComplete: true, error: undefined }]);
      expect(agent.requests[0]!.forwardedProps.heddle.responseSchema.required).toEqual(['city', 'tags']);

      const [first] = repliesOf(chat);
      chat.setOptions({ schema: schema.extend({}) });
      await chat.now().send('Italy');
      await expect.poll(() => repliesOf(chat)[1]?.value.city).toBe('Rome');
      expect(repliesOf(chat)[0]).toBe(first);
    });

    test('has its values back from a stored thread', async () => {
      const runtime = await startRuntime(
        scriptedAgent(['<think>{"value":[]}</think>{"value":["2030-01-02"]}']),
      );
      const options = { threadId: 't', schema: z.array(z.string().transform((day) => new Date(day))) };
      await runtime.client().chat({ threadId: 't' }).send('When?');
      const chat = mount(runtime.client(), 'structuredChat', options);
      await expect
        .poll(() => repliesOf(chat))
        .toMatchObject([{ value: [new Date('2030-01-02')], isComplete: true }]);
    });

    test.each([
      ['{"city":7}', schema, /does not fit the schema. city/],
      ['{"city":"Os', schema, /JSON/],
      ['I would rather not.', schema, /JSON/],
      ['{"city":"Oslo"}', schema.refine(async () => true), /asynchronous/],
    ])('says why %j is no value', async (reply, schema, reason) => {
      const [chat] = start([reply], 'structuredChat', { schema });
      await chat.now().send('Norway');
      await expect.poll(() => repliesOf(chat)[0]?.error?.message).toMatch(reason);
      expect(repliesOf(chat)[0].isComplete).toBe(false);
    });

    test('finds no fault with what comes before the answer, or with a stopped reply', async () => {
      const { wait, open } = gate();
      const tools = [{ name: 'find', description: '', handler: () => 'Oslo' }];
      const script = [
        ['Looking.', { tool: 'find' }],
        ['Found.', { wait }, '{"city":"Oslo"}'],
        '{"city":"Rome"}',
      ];
      const [chat, agent] = start(script, 'structuredChat', { schema, tools });
      const outcomes = () => repliesOf(chat).map(({ isComplete, error }: any) => error ?? isComplete);
      const sending = chat.now().send('Norway');
      await expect.poll(() => repliesOf(chat)[1]).toMatchObject({ content: 'Found.', error: undefined });
      open();
      await sending;
      agent.step(3);
      void chat.now().send('Italy');
      await expect.poll(() => repliesOf(chat)[3]?.value).toEqual({ city: 'Rom' });
      chat.now().stop();
      await expect.poll(() => repliesOf(chat)[3].status).toBe('cancelled');
      expect(outcomes()).toEqual([false, false, true, false]);
    });

    test('follows a change of schema', async () => {
      const [chat, agent] = start(['{"city":"Oslo"}', '{"value":7}'], 'structuredChat', { schema });
      await chat.now().send('Norway');
      chat.setOptions({ schema: z.number() });
      await chat.now().send('How many?');
      await expect.poll(() => repliesOf(chat)).toMatchObject([{ isComplete: false }, { value: 7 }]);
      expect(agent.requests[1]!.forwardedProps.heddle.responseSchema.required).toEqual(['value']);
    });
  });

  describe('a completion', () => {
    test('waits for an input, streams, stops and reloads', async () => {
      const [text, agent] = start(() => 'Hello there', 'completion', { input: '' }, { paused: true });
      expect([text.now().status, agent.requests.length]).toEqual(['idle', 0]);
      text.setOptions({ input: 'Greet' });
      agent.step();
      await expect.poll(text.now).toMatchObject({ status: 'running', value: 'Hell' });
      text.now().stop();
      await expect.poll(text.now).toMatchObject({ status: 'idle', value: 'Hell' });
      agent.resume();
      text.now().reload();
      await expect.poll(text.now).toMatchObject({ status: 'complete', value: 'Hello there' });
      expect(agent.requests).toHaveLength(2);
    });

    test('drops the old input’s text, and keeps what came before a failure', async () => {
      const script = [
        ['Old', forever],
        ['New', { error: 'No credit' }],
      ];
      const [text] = start(script, 'completion', { input: 'a' });
      await expect.poll(() => text.now().value).toBe('Old');
      text.setOptions({ input: 'b' });
      await expect
        .poll(text.now)
        .toMatchObject({ status: 'error', value: 'New', error: { message: 'No credit' } });
    });

    test('is drawn with components as it streams, and goes with its input', async () => {
      const options = { input: 'Greet', components: [note], system: '<ui><Note text="Hi" /></ui>' };
      const reply = { ui: [{ Note: { props: { text: 'Hello there' } } }] };
      const [tree, agent] = start([reply], 'uiCompletion', options, { paused: true, tokenLength: 1 });
      agent.step(JSON.stringify(reply).indexOf(' there'));
      await expect.poll(tree.drawn).toBe('Hello');
      agent.resume();
      await expect.poll(tree.now).toMatchObject({ status: 'complete', value: JSON.stringify(reply) });
      await expect.poll(tree.drawn).toBe('Hello there');
      const { system, responseSchema } = agent.requests[0]!.forwardedProps.heddle;
      expect([system, responseSchema.required]).toEqual([
        '{"ui":[{"Note":{"props":{"text":"Hi"}}}]}',
        ['ui'],
      ]);

      tree.setOptions({ ...options, input: null });
      await expect.poll(() => [tree.drawn(), tree.now().ui]).toEqual(['', undefined]);
    });

    test('fails, and asks nothing, if an example names an unknown component', async () => {
      const options = { input: 'Greet', components: [note], system: '<ui><Chart /></ui>' };
      const [tree, agent] = start([], 'uiCompletion', options);
      await expect.poll(() => tree.now().error?.message).toContain('Chart');
      expect(agent.requests).toEqual([]);
    });
  });

  test('a thread list works on the test kit, with no server', async () => {
    const runtime = scriptedRuntime({
      threads: ['Oslo', 'Rome', 'Ostend'].map((name) => ({ id: name, name })),
    });
    const list = mount(runtime.client(), 'threads', { limit: 2 });
    const names = () => list.now().threads.map(({ name }: any) => name);
    await expect.poll(names).toEqual(['Oslo', 'Rome']);
    await list.now().fetchMoreThreads();
    await list.now().archiveThread('Rome');
    await expect.poll(names).toEqual(['Oslo', 'Ostend']);

    const otherTab = runtime.client();
    onTestFinished(() => otherTab.dispose());
    await otherTab.threads().renameThread('Oslo', 'Bergen');
    await expect.poll(names).toEqual(['Bergen', 'Ostend']);
    list.setOptions({ query: 'os' });
    await expect.poll(names).toEqual(['Ostend']);
    await list.now().deleteThread('Ostend');
    await expect.poll(names).toEqual([]);
    expect(runtime.threads).toMatchObject([{ name: 'Bergen' }, { name: 'Rome', archived: true }]);
  });
}
