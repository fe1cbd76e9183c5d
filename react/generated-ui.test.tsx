import { StrictMode, useEffect } from 'react';
import { render, waitFor } from '@testing-library/react';
import {
  ChatConfigurationProvider,
  GeneratedUi,
  HeddleProvider,
  useChat,
  useGeneratedUi,
} from 'heddle/react';
import { scriptedAgent } from 'heddle/testing';
import { expect, test } from 'vitest';

function Conversation() {
  const { messages, send } = useChat();
  useGeneratedUi();
  useEffect(() => void send('Build it'), [send]);
  return messages.map((message) => <GeneratedUi key={message.id} message={message} />);
}

test('a hand-built chat offers the tool, and draws one card until it is unmounted', async () => {
  const agent = scriptedAgent([{ tool: 'generateSandboxedUi', args: { html: '<p>Hi</p>' } }, 'There.']);
  const { container, unmount } = render(
    <StrictMode>
      <HeddleProvider agentUrl="/agent" fetch={agent.fetch} openGenerativeUI>
        <ChatConfigurationProvider labels={{ generatedUiTitle: 'Widget' }}>
          <Conversation />
        </ChatConfigurationProvider>
      </HeddleProvider>
    </StrictMode>,
  );
  const titles = () =>
    [...container.children].flatMap((host) =>
      [...host.shadowRoot!.querySelectorAll('iframe')].map(({ title }) => title),
    );
  await waitFor(() => expect([agent.requests.length, titles()]).toEqual([2, ['Widget']]), {
    timeout: 15_000,
  });
  expect(agent.requests[0]!.tools).toMatchObject([{ name: 'generateSandboxedUi' }]);

  const card = container.firstElementChild!.shadowRoot!;
  unmount();
  expect(card.childElementCount).toBe(0);
});
