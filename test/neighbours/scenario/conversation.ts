import { defineTool, type ContentPart } from 'heddle';
import { expect, vi } from 'vitest';
import { z } from 'zod';
import { callsOf } from '../../runtime.js';
import { expectAtRest, expectToGoOn, lastPromptOf, line, screenOf, turn, type Step } from './observe.js';

export const threeTurns: Step = async (stage) => {
  const chat = stage.open();
  for (const text of ['One', 'Two', 'Three']) await chat.send(text);
  expectAtRest(chat);
  expect(screenOf(chat)).toEqual(['One', 'Two', 'Three'].flatMap(turn));
  expect(lastPromptOf(stage)).toEqual([...turn('One'), ...turn('Two'), 'user: Three']);
  expect([stage.runs(), stage.model.prompts.length]).toEqual([3, 3]);
};

export const backendTool: Step = async (stage) => {
  const chat = stage.open();
  await chat.send('Weather in Oslo');
  expectAtRest(chat);
  const [asked, reply] = [['user: Weather in Oslo', 'card: get_weather'], line('assistant', 'Sunny in Oslo')];
  expect(screenOf(chat)).toEqual([...asked, reply]);
  expect(stage.runs()).toBe(1);

  await expectToGoOn(stage, chat);
  expect(callsOf(chat)).toMatchObject([{ status: 'complete', args: { city: 'Oslo' } }]);
  expect(JSON.stringify(callsOf(chat)[0]!.result)).toContain('Sunny in Oslo');
  expect(lastPromptOf(stage)).toEqual([...asked, line('tool', 'Sunny in Oslo'), reply, 'user: Thanks']);
};

export const browserTool: Step = async (stage) => {
  const handler = vi.fn(({ room }: { room: string }) => `Dimmed the ${room}`);
  const schema = z.object({ room: z.string() });
  const chat = stage.open({
    tools: [defineTool({ name: 'dim', description: 'Dim a room', schema, handler })],
  });
  await chat.send('Dim the hall');
  expectAtRest(chat);
  expect(stage.model.prompts[0]!.tools).toContain('dim');
  const [asked, reply] = [['user: Dim the hall', 'card: dim'], line('assistant', 'Dimmed the hall')];
  expect(screenOf(chat)).toEqual([...asked, reply]);
  expect([stage.runs(), stage.model.prompts.length]).toEqual([2, 2]);

  await expectToGoOn(stage, chat);
  expect(handler).toHaveBeenCalledOnce();
  expect(callsOf(chat)).toMatchObject([{ status: 'complete', result: 'Dimmed the hall' }]);
  expect(lastPromptOf(stage)).toEqual([...asked, line('tool', 'Dimmed the hall'), reply, 'user: Thanks']);
};

export const sharedState: Step = async (stage) => {
  const chat = stage.open({ initialState: { note: 'buy milk' } });
  const lastPrompt = () => JSON.stringify(stage.model.prompts.at(-1));
  await chat.send('Hello');
  expect(lastPrompt()).toContain('buy milk');

  await chat.send('Note call Ann');
  expect(chat.snapshot.state).toMatchObject({ note: 'call Ann' });

  chat.setState((state: object) => ({ ...state, note: 'water the fern' }));
  await expectToGoOn(stage, chat);
  expect(lastPrompt()).toContain('water the fern');
  expect(chat.snapshot.state).toMatchObject({ note: 'water the fern' });
};

const attachment =
  (type: 'image' | 'document', filename: string, mimeType: string, value: string): Step =>
  async (stage) => {
    const content: ContentPart[] = [
      { type: 'text', text: 'Look at this' },
      { type, source: { type: 'data', mimeType, value }, metadata: { filename } },
    ];
    const files = () => stage.model.prompts.at(-1)!.messages.flatMap((message) => message.files);
    const chat = stage.open();
    await chat.send(content);
    expectAtRest(chat);
    expect(screenOf(chat)).toEqual([`user: Look at this <${type}>`, line('assistant', 'You said')]);
    expect(files()).toEqual([`data:${mimeType};base64,${value}`]);

    await expectToGoOn(stage, chat);
    expect(chat.snapshot.messages[0]!.content).toEqual(content);
    expect(files()).toEqual([`data:${mimeType};base64,${value}`]);
  };

const PIXEL =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==';

export const photo = attachment('image', 'dot.png', 'image/png', PIXEL);

export const pdf = attachment('document', 'bill.pdf', 'application/pdf', btoa('%PDF-1.4\n%%EOF\n'));
