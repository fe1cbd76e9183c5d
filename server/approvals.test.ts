import { defineTool, type Chat } from 'heddle';
import { defineServerTool, modelAgent } from 'heddle/server';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { calls, says, startProvider, type Answer } from '../test/model-provider.js';
import { callsOf, forever, runInput, startRuntime, until } from '../test/runtime.js';

const paying = calls([['pay', { amount: 5 }]]);
const approved = { approved: true };

async function start(...answers: Answer[]) {
  const provider = await startProvider(...answers);
  const pay = vi.fn(({ amount }: { amount: number }) => `Paid ${amount}`);
  const tool = defineServerTool({
    name: 'pay',
    description: 'Pay',
    schema: z.object({ amount: z.number() }),
    needsApproval: true,
    handler: pay,
  });
  const server = await startRuntime(modelAgent({ model: provider.openai, tools: [tool], maxRetries: 0 }));
  /** The roles in the model's latest request, with the text of each tool result. */
  const lastAsked = () =>
    provider.requests
      .at(-1)
      .messages.filter(({ role }: any) => role !== 'system')
      .map(({ role, content }: any) => (role === 'tool' ? content : role));
  return { server, pay, lastAsked };
}

const question = (chat: Chat) => chat.snapshot.interrupts[0]!.id;

test('a server tool waits for approval, survives a reload, and runs once for two answers', async () => {
  const { server, pay, lastAsked } = await start(paying, says('Done'));
  const first = server.client().chat();
  await first.send('Pay');
  expect(first.snapshot.status).toBe('waiting');
  expect(pay).not.toHaveBeenCalled();

  const second = server.client().chat({ threadId: first.snapshot.threadId });
  await until(second, ({ status }) => status === 'waiting');
  const id = question(second);
  await Promise.all([first.resume(id, approved), second.resume(id, approved)]);
  for (const chat of [first, second]) {
    await until(chat, ({ status, messages }) => status === 'idle' && messages.at(-1)?.content === 'Done');
    expect(callsOf(chat)).toMatchObject([{ status: 'complete', result: 'Paid 5' }]);
  }
  expect(pay).toHaveBeenCalledOnce();
  expect(lastAsked()).toEqual(['user', 'assistant', 'Paid 5']);
});

test.each<[string, (chat: Chat) => Promise<void>, string[]]>([
  ['saying no', (chat) => chat.resume(question(chat), { approved: false }), []],
  ['declining', (chat) => chat.decline(question(chat)), []],
  ['typing instead', (chat) => chat.send('Never mind'), ['user']],
])('%s runs nothing, and tells the model', async (_, refuse, after) => {
  const { server, pay, lastAsked } = await start(paying, says('Fine'));
  const chat = server.client().chat();
  await chat.send('Pay');
  await refuse(chat);
  expect(chat.snapshot).toMatchObject({ status: 'idle', interrupts: [] });
  expect(callsOf(chat)).toMatchObject([{ status: 'error' }]);
  expect(pay).not.toHaveBeenCalled();
  expect(lastAsked()).toEqual(['user', 'assistant', expect.stringContaining('declined'), ...after]);
});

test('the app’s tool beside it runs once, and both results reach the model together', async () => {
  const both = calls([
    ['pay', { amount: 5 }],
    ['look', {}],
  ]);
  const { server, lastAsked } = await start(both, says('Done'));
  const handler = vi.fn(() => 'Seen');
  const chat = server.client().chat({ tools: [defineTool({ name: 'look', description: 'Look', handler })] });
  await chat.send('Pay');
  await chat.resume(question(chat), approved);
  expect(handler).toHaveBeenCalledOnce();
  expect(lastAsked()).toEqual(['user', 'assistant', 'Paid 5', 'Seen']);
});

test('a retry after the model fails does not run the approved tool again', async () => {
  const { server, pay } = await start(paying, (response) => response.writeHead(500).end(), says('Done'));
  const chat = server.client().chat();
  await chat.send('Pay');
  await chat.resume(question(chat), approved);
  expect(chat.snapshot.status).toBe('error');
  await chat.retry();
  expect(chat.snapshot.messages.at(-1)?.content).toBe('Done');
  expect(pay).toHaveBeenCalledOnce();
});

test('a retry after a stop asks again, since the approved tool may have done its work', async () => {
  const { server, pay } = await start(paying);
  pay.mockReturnValueOnce(forever.wait as never);
  const chat = server.client().chat();
  await chat.send('Pay');
  const resumed = chat.resume(question(chat), approved);
  await expect.poll(() => pay).toHaveBeenCalled();
  chat.stop();
  await resumed;
  await chat.retry();
  expect(pay).toHaveBeenCalledOnce();
  expect(chat.snapshot.status).toBe('waiting');
});

test('a regenerated turn asks again, and a used approval is refused', async () => {
  const { server, pay } = await start(paying, says('Done'), paying);
  const chat = server.client().chat();
  await chat.send('Pay');
  const resume = [{ interruptId: question(chat), status: 'resolved', payload: approved }];
  await chat.resume(question(chat), approved);
  const again = { ...runInput(chat.snapshot.threadId), messages: [], resume };
  expect((await server.request('POST', '/agent/default/start', again)).status).toBe(409);
  await chat.regenerate();
  expect(chat.snapshot.status).toBe('waiting');
  expect(pay).toHaveBeenCalledOnce();
});
