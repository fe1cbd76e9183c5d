import { act } from '@testing-library/react';
import { StrictMode, type ReactNode } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import { expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import * as heddle from 'heddle/react';
import { scriptedAgent } from 'heddle/testing';
import { startRuntime } from '../test/runtime.js';

const note = heddle.exposeComponent(({ text }: { text: string }) => <em>{text}</em>, {
  name: 'Note',
  description: '',
  props: { text: z.string() },
});
const content = '{"ui":[{"Note":{"props":{"text":"Welcome"}}}]}';
const initialMessages = [{ id: 'm', role: 'assistant', content } as const];

/** Renders as a server does. `hydrate` then takes the page over, and fails on anything that React objects to. */
function renderOnServer(app: ReactNode) {
  const container = document.body.appendChild(document.createElement('div'));
  onTestFinished(() => container.remove());
  container.innerHTML = renderToString(app);

  async function hydrate() {
    const complaints: unknown[] = [];
    const record = (...args: unknown[]) => void complaints.push(args);
    const spies = (['error', 'warn'] as const).map((level) =>
      vi.spyOn(console, level).mockImplementation(record),
    );
    const elements = [...container.querySelectorAll('*')];
    try {
      const root = await act(async () => hydrateRoot(container, app, { onRecoverableError: record }));
      onTestFinished(() => act(() => root.unmount()));
    } finally {
      for (const spy of spies) spy.mockRestore();
    }
    expect(complaints).toEqual([]);
    expect(elements.filter((element) => !element.isConnected)).toEqual([]);
  }
  return { container, hydrate };
}

/** Without the marks of Suspense boundaries. */
const markupOf = ({ innerHTML }: Element) => innerHTML.replace(/<!--\/?\$-->/g, '');

function Welcome() {
  const [first] = heddle.useUiChat({ components: [note], initialMessages }).messages;
  return first?.role === 'assistant' && first.ui;
}

test('a server renders the first state and trees with no request, and the page hydrates to match', async () => {
  const agent = scriptedAgent([]);
  function Page() {
    const chat = heddle.useUiChat({ components: [note], initialMessages });
    const { state } = heddle.useAgent({ initialState: { room: 'hall' } });
    const configuration = heddle.useChatConfiguration();
    const { status } = heddle.useStructuredCompletion({ input: 'Oslo', schema: z.string() });
    const [first] = chat.messages;
    return (
      <main title={status}>
        <b>{chat.threadId}</b>
        <i>{configuration?.threadId}</i>
        {state.room}
        {first?.role === 'assistant' && first.ui}
      </main>
    );
  }
  const { container, hydrate } = renderOnServer(
    <heddle.HeddleProvider agentUrl="/agent" fetch={agent.fetch}>
      <heddle.ChatConfigurationProvider>
        <Page />
      </heddle.ChatConfigurationProvider>
    </heddle.HeddleProvider>,
  );
  expect(markupOf(container)).toBe('<main title="running"><b></b><i></i>hall<em>Welcome</em></main>');
  await act(async () => {});
  expect(agent.requests).toEqual([]);

  await hydrate();
  expect(container.textContent).toMatch(/^([\da-f-]{36})\1hallWelcome$/);
});

test('a server renders the initial messages, whichever component asks for the chat first', async () => {
  const Panel = () => heddle.useAgent().status;
  const { container, hydrate } = renderOnServer(
    <heddle.HeddleProvider agentUrl="/agent">
      <Panel />
      <Welcome />
    </heddle.HeddleProvider>,
  );
  expect(markupOf(container)).toBe('idle<em>Welcome</em>');
  await hydrate();
  expect(markupOf(container)).toBe('idle<em>Welcome</em>');
});

test.each(['inline', 'popup'] as const)('the ready-made views hydrate, and then work: %s', async (mode) => {
  const { url } = await startRuntime(scriptedAgent([]));
  const { container, hydrate } = renderOnServer(
    <StrictMode>
      <heddle.HeddleProvider url={url} transport="sse">
        <heddle.ChatConfigurationProvider isModalDefaultOpen>
          <heddle.ThreadList className="threads" />
          <heddle.Chat
            className="chat"
            mode={mode}
            components={[note]}
            initialMessages={initialMessages}
            header={({ title }) => <h1>{title}</h1>}
          />
          <heddle.Markdown className="prose" text="**Bold**" />
        </heddle.ChatConfigurationProvider>
      </heddle.HeddleProvider>
    </StrictMode>,
  );
  expect(markupOf(container)).toBe(
    '<div class="threads"></div><div class="chat"></div><div class="prose"></div>',
  );

  await hydrate();
  const [threads, chat, prose] = [...container.children].map(({ shadowRoot }) => shadowRoot!);
  const slotted = () =>
    [...chat!.querySelectorAll('slot')].flatMap((slot) =>
      slot.assignedElements().map((each) => each.innerHTML),
    );
  await expect.poll(slotted).toEqual(['<h1>Chat</h1>', '<em>Welcome</em>']);
  await expect.poll(() => threads!.lastElementChild?.textContent).toContain('No chats yet');
  expect(prose!.querySelector('strong')?.textContent).toBe('Bold');
});
