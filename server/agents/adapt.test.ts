import { AbstractAgent, HttpAgent, type BaseEvent } from '@ag-ui/client';
import { scriptedAgent } from 'heddle/testing';
import { concat, finalize, map, NEVER, of, throwError, type Observable } from 'rxjs';
import { expect, test, vi } from 'vitest';
import { serveAgent } from '../../test/backends.js';
import { lines, startRuntime, until } from '../../test/runtime.js';

const words = (...deltas: string[]) => of(...deltas.map((delta) => ({ type: 'TEXT_MESSAGE_CHUNK', delta })));

async function chatWith(events: Observable<unknown>) {
  const [unsubscribed, abortRun] = [vi.fn(), vi.fn()];
  const { client, logged } = await startRuntime({ run: () => events.pipe(finalize(unsubscribed)), abortRun });
  return { chat: client().chat(), logged, unsubscribed, abortRun };
}

test('an AbstractAgent runs with its middleware', async () => {
  class Greeter extends AbstractAgent {
    run = ({ threadId, runId }: any) =>
      of({ type: 'TEXT_MESSAGE_CHUNK', delta: 'hello' }, { type: 'RUN_FINISHED', threadId, runId }) as any;
    override clone = () => this;
  }
  const shout = (event: BaseEvent) => ({ ...event, ...(event.delta ? { delta: 'HELLO' } : {}) });
  const chat = (await startRuntime(new Greeter().use((input, next) => next.run(input).pipe(map(shout)))))
    .client()
    .chat();
  await chat.send('Hi');
  expect([chat.snapshot.status, lines(chat.snapshot)[1]]).toEqual(['idle', 'assistant: HELLO']);
});

test('an HttpAgent serves as an agent', async () => {
  const chat = (await startRuntime(new HttpAgent({ url: await serveAgent(scriptedAgent(['Re Hi'])) })))
    .client()
    .chat();
  await chat.send('Hi');
  expect([chat.snapshot.status, lines(chat.snapshot)[1]]).toEqual(['idle', 'assistant: Re Hi']);
});

test('what an AbstractAgent sent before it failed is kept, in order', async () => {
  const error = new Error('Boom');
  const { chat, logged } = await chatWith(
    concat(
      words('a', 'b', 'c'),
      throwError(() => error),
    ),
  );
  await chat.send('Hi');
  expect([lines(chat.snapshot)[1], chat.snapshot.error?.code, logged[0]!.error]).toEqual([
    'assistant: abc',
    'run-failed',
    error,
  ]);
});

test('a stop aborts an AbstractAgent that has gone quiet', async () => {
  const { chat, unsubscribed, abortRun } = await chatWith(concat(words('a'), NEVER));
  const sending = chat.send('Hi');
  await until(chat, ({ messages }) => messages[1]?.content);
  chat.stop();
  await sending;
  await expect.poll(() => [unsubscribed.mock.calls.length, abortRun.mock.calls.length]).toEqual([1, 1]);
});

test('an AbstractAgent that never completes is let go at the end of its run', async () => {
  const { chat, unsubscribed, abortRun } = await chatWith(
    concat(of({ type: 'TEXT_MESSAGE_CHUNK', delta: 'Hi' }, { type: 'RUN_FINISHED' }), NEVER),
  );
  await chat.send('Hi');
  expect([chat.snapshot.status, unsubscribed.mock.calls.length, abortRun.mock.calls.length]).toEqual([
    'idle',
    1,
    0,
  ]);
});
