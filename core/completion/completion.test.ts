import { completion, structuredCompletion, watchSuggestions, type SuggestionsSnapshot } from 'heddle';
import { scriptedAgent } from 'heddle/testing';
import { lastValueFrom } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { backends } from '../../test/backends.js';
import { lines, startRuntime, until } from '../../test/runtime.js';

const schema = z.object({ city: z.string(), note: z.string().optional() });

describe.each(backends)('with $name', ({ connect }) => {
  test('a structured completion streams in, and ends validated', async () => {
    const agent = scriptedAgent(['{"city":"Oslo","note":null}'], { paused: true });
    const seen: any[] = [];
    structuredCompletion(await connect(agent), { input: { country: 'Norway' }, schema }).subscribe((each) =>
      seen.push(each),
    );
    agent.step(3);
    await expect.poll(() => seen.at(-1)).toEqual({ status: 'running', value: { city: 'Osl' } });
    agent.resume();
    await expect.poll(() => seen.at(-1)).toEqual({ status: 'complete', value: { city: 'Oslo' } });
    expect(agent.requests[0]).toMatchObject({
      messages: [{ content: '{"country":"Norway"}' }],
      forwardedProps: {
        heddle: { responseSchema: { required: ['city', 'note'], additionalProperties: false } },
      },
    });
  });

  test('a completion is the last message’s text, without the thoughts, and asks for no schema', async () => {
    const agent = scriptedAgent([['One moment.', '<think>Hmm</think>It is {"Oslo"}.']]);
    const last = await lastValueFrom(completion(await connect(agent), { input: 'Norway' }));
    expect(last).toEqual({ status: 'complete', value: 'It is {"Oslo"}.' });
    expect(JSON.stringify(agent.requests)).not.toMatch(/schema/i);
  });

  test('a structured completion may be a list', async () => {
    const client = await connect(scriptedAgent(['{"value":[1,2]}']));
    expect(
      (await lastValueFrom(structuredCompletion(client, { input: '', schema: z.array(z.number()) }))).value,
    ).toEqual([1, 2]);
  });

  test.each([
    ['{"city":7}', 'bad-response'],
    ['{"city":"Os', 'incomplete'],
    [{ error: 'Boom' }, 'run-failed'],
  ])('a structured completion fails on %j', async (reply, code) => {
    const last = await lastValueFrom(
      structuredCompletion(await connect(scriptedAgent([reply])), { input: '', schema }),
    );
    expect(last).toMatchObject({ status: 'error', error: { code } });
  });

  test('suggestions follow their availability, and the agent writes them once without touching the thread', async () => {
    const [first, next] = ['Start', 'Next'].map((title) => ({ title, message: `${title}!` }));
    const agent = scriptedAgent(['Hello', JSON.stringify({ suggestions: [next, { title: 7 }] })]);
    const chat = (await connect(agent)).chat({ suggestions: { suggestions: [first!] } });
    chat.registry.add({ suggestions: { instructions: 'Be brief' } });
    chat.registry.add({
      suggestions: { suggestions: [{ title: 'No', message: 'No' }], available: 'disabled' },
    });
    let shown!: SuggestionsSnapshot;
    for (let i = 0; i < 2; i++) watchSuggestions(chat).subscribe((snapshot) => (shown = snapshot));
    expect(shown.suggestions).toEqual([first]);
    await chat.send('Hi');
    await expect.poll(() => shown).toEqual({ suggestions: [next], isLoading: false });
    expect([agent.requests.length, lines(chat.snapshot)]).toEqual([2, ['user: Hi', 'assistant: Hello']]);
    expect(JSON.stringify(agent.requests[1])).toMatch(/Be brief.*Hello|Hello.*Be brief/);
  });
});

test('unsubscribing stops a completion at the runtime, which stores nothing of it', async () => {
  const ended: string[] = [];
  const agent = scriptedAgent(['{}'], { paused: true });
  const client = (await startRuntime(agent, { onRunEnd: ({ status }) => ended.push(status) })).client();
  const subscription = structuredCompletion(client, { input: '', schema }).subscribe();
  await expect.poll(() => agent.requests).toHaveLength(1);
  subscription.unsubscribe();
  await expect.poll(() => ended).toEqual(['cancelled']);
  expect((await until(client.threads(), ({ isLoading }) => !isLoading)).threads).toEqual([]);
});
