import { defineComponent, defineTool } from 'heddle';
import { modelAgent } from 'heddle/server';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { realModel } from '../../demo/server/real-model.js';
import { callsOf, startRuntime } from '../runtime.js';

async function connect(prompt?: string) {
  const agent = modelAgent({ model: realModel(process.env)!, prompt });
  return (await startRuntime(agent)).client();
}

test('it calls a tool of the page, and answers from the result', async () => {
  const handler = vi.fn(() => 'Snow');
  const schema = z.object({ city: z.string() });
  const weather = defineTool({ name: 'get_weather', description: 'Tells the weather', schema, handler });
  const chat = (await connect()).chat({ tools: [weather] });
  await chat.send('What is the weather in Oslo?');
  expect(callsOf(chat)).toMatchObject([{ status: 'complete', args: { city: 'Oslo' } }]);
  expect([chat.snapshot.status, chat.snapshot.messages.at(-1)!.content]).toEqual([
    'idle',
    expect.stringMatching(/snow/i),
  ]);
});

test('it takes a catalog as its response format, and the tree draws', async () => {
  const light = defineComponent({
    component: 'div',
    name: 'Light',
    description: 'The switch of a room’s light',
    props: { room: z.enum(['kitchen', 'porch']) },
  });
  const client = await connect();
  const chat = client.chat({ components: [light] });
  await chat.send('Show the porch light.');
  expect(chat.snapshot.messages.at(-1)).toMatchObject({ ui: [{ name: 'Light', props: { room: 'porch' } }] });
  expect([chat.snapshot.status, client.warnings]).toEqual(['idle', []]);
});

test('a message that is too long for it fails as `limit`, and the next is answered', async () => {
  const chat = (await connect('Answer in one sentence.')).chat();
  await chat.send(Array.from({ length: 40_000 }, (_, number) => number).join(' '));
  expect(chat.snapshot.error?.code).toBe('limit');
  await chat.send('What is the capital of France?');
  expect([chat.snapshot.status, chat.snapshot.messages.at(-1)!.role]).toEqual(['idle', 'assistant']);
});
