import { act, fireEvent, render } from '@testing-library/react';
import { Activity, StrictMode } from 'react';
import { renderToString } from 'react-dom/server';
import { Chat, HeddleProvider, useConnectionStatus, useDraft } from 'heddle/react';
import { scriptedAgent } from 'heddle/testing';
import { expect, test } from 'vitest';
import { startRuntime } from '../test/runtime.js';

const Status = () => <output>{useConnectionStatus()}</output>;
const Preview = () => <p>{useDraft().text}</p>;

async function startApp() {
  const { url } = await startRuntime(scriptedAgent([]));
  const app = ({ user = 'ann', page = 'visible', chat = 'visible', key = 0 }) => (
    <StrictMode>
      <Activity mode={page as 'hidden'}>
        <HeddleProvider key={user} url={url} headers={{ 'x-user': user }}>
          <Status />
          <Activity mode={chat as 'hidden'}>
            <Chat key={key} className="chat" />
          </Activity>
        </HeddleProvider>
      </Activity>
    </StrictMode>
  );
  const { container, rerender } = render(app({}));
  const box = () => container.querySelector('.chat')!.shadowRoot!.querySelector('textarea')!;
  const connected = () => expect.poll(() => container.querySelector('output')!.textContent).toBe('connected');
  await connected();
  fireEvent.input(box(), { target: { value: 'Half a thought' } });
  const show = (props: Parameters<typeof app>[0]) => act(async () => rerender(app(props)));
  return { url, box, connected, show };
}

test.each([{ chat: 'hidden' }, { page: 'hidden' }, { key: 1 }])('a draft outlives %j', async (away) => {
  const { box, show } = await startApp();
  await show(away);
  await show({});
  expect(box().value).toBe('Half a thought');
});

test('a provider for another user has none of it, and a new one for the same user has', async () => {
  const { box, connected, show } = await startApp();
  await show({ user: 'bob' });
  await connected();
  expect(box().value).toBe('');
  await show({ user: 'ann' });
  await expect.poll(() => box().value).toBe('Half a thought');
});

test('a server renders no draft', async () => {
  const { url } = await startApp();
  const page = (
    <HeddleProvider url={url}>
      <Preview />
    </HeddleProvider>
  );
  expect(renderToString(page)).toBe('<p></p>');
});
