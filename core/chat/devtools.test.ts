import { scriptedAgent } from 'heddle/testing';
import { expect, onTestFinished, test, vi } from 'vitest';

test('debugName shows a chat’s events and snapshots in Redux DevTools, and only that chat’s', async () => {
  const monitor = { init: vi.fn(), send: vi.fn() };
  const connect = vi.fn(() => monitor);
  vi.stubGlobal('__REDUX_DEVTOOLS_EXTENSION__', { connect });
  onTestFinished(() => void vi.unstubAllGlobals());
  const client = scriptedAgent(() => 'Hi').client();
  await client.chat().send('Unnamed');
  expect(connect).not.toHaveBeenCalled();

  const chat = client.chat();
  chat.registry.add({ debugName: 'Home' });
  chat.registry.add({ tools: [] });
  await chat.send('Hello');
  expect(connect.mock.calls).toMatchObject([[{ name: 'Home' }]]);
  expect(monitor.init.mock.calls).toMatchObject([[{ messages: [] }]]);
  expect(monitor.send).toHaveBeenCalledWith(
    expect.objectContaining({ type: 'TEXT_MESSAGE_CONTENT', delta: 'Hi' }),
    expect.anything(),
  );
  expect(monitor.send).toHaveBeenLastCalledWith({ type: 'snapshot: idle' }, chat.snapshot);
});
