import { act, fireEvent, render, renderHook, screen } from '@testing-library/react';
import { Suspense, useState } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import { expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import * as heddle from 'heddle/react';
import { scriptedAgent } from 'heddle/testing';
import { muteErrors } from '../test/behaviour/driver.js';

const note = heddle.exposeComponent(({ text }: { text: string }) => <em>{text}</em>, {
  name: 'Note',
  description: '',
  props: { text: z.string() },
});

test('a server renders the first state and trees with no request, and the page hydrates to match', async () => {
  const agent = scriptedAgent([]);
  const content = '{"ui":[{"Note":{"props":{"text":"Welcome"}}}]}';
  function Page() {
    const chat = heddle.useUiChat({
      components: [note],
      initialMessages: [{ id: 'm', role: 'assistant', content }],
    });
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
  const app = (
    <heddle.HeddleProvider agentUrl="/agent" fetch={agent.fetch}>
      <heddle.ChatConfigurationProvider>
        <Page />
      </heddle.ChatConfigurationProvider>
    </heddle.HeddleProvider>
  );
  const container = document.createElement('div');
  container.innerHTML = renderToString(app);
  expect(container.innerHTML).toBe('<main title="running"><b></b><i></i>hall<em>Welcome</em></main>');
  await act(async () => {});
  expect(agent.requests).toEqual([]);

  const [element, onRecoverableError] = [container.querySelector('em'), vi.fn()];
  const root = await act(async () => hydrateRoot(container, app, { onRecoverableError }));
  onTestFinished(() => act(() => root.unmount()));
  expect(onRecoverableError).not.toHaveBeenCalled();
  expect(container.querySelector('em')).toBe(element);
  expect(container.textContent).toMatch(/^([\da-f-]{36})\1hallWelcome$/);
});

test('an inline card sees the latest render, and keeps its state and focus', async () => {
  function Page({ unit }: { unit: string }) {
    heddle.useRenderTool({
      name: 'weather',
      render() {
        const [clicks, setClicks] = useState(0);
        return <button onClick={() => setClicks(clicks + 1)}>{`${clicks} ${unit}`}</button>;
      },
    });
    return (
      <heddle.ToolCall
        call={{
          id: 'c',
          type: 'function',
          function: { name: 'weather', arguments: '{}' },
          args: {},
          status: 'complete',
          awaitsUser: false,
        }}
      />
    );
  }
  const app = (unit: string) => (
    <heddle.HeddleProvider agentUrl="/agent">
      <Page unit={unit} />
    </heddle.HeddleProvider>
  );
  const { rerender } = render(app('C'));
  screen.getByText('0 C').focus();
  fireEvent.click(screen.getByText('0 C'));
  rerender(app('F'));
  expect(document.activeElement).toBe(screen.getByText('1 F'));
});

test('a tool stays on offer while Suspense hides its component', () => {
  const client = scriptedAgent([]).client();
  const Tool = () => (heddle.useTool({ name: 'dim', description: '', handler() {} }), null);
  const Slow = () => {
    throw new Promise(() => {});
  };
  const app = (isSlow: boolean) => (
    <heddle.HeddleProvider client={client}>
      <Suspense fallback="Wait">
        <Tool />
        {isSlow && <Slow />}
      </Suspense>
    </heddle.HeddleProvider>
  );
  const { rerender, unmount, container } = render(app(false));
  rerender(app(true));
  expect([container.textContent, client.registry.snapshot.tools.length]).toEqual(['Wait', 1]);
  unmount();
  expect(client.registry.snapshot.tools).toEqual([]);
});

test('a changed url makes a new client, and nothing else does', () => {
  let props = { url: '/a', headers: { token: '1' } };
  const { result, rerender } = renderHook(heddle.useClient, {
    wrapper: ({ children }) => <heddle.HeddleProvider {...props}>{children}</heddle.HeddleProvider>,
  });
  const first = result.current;
  props = { url: '/a', headers: { token: '2' } };
  rerender();
  expect(result.current).toBe(first);
  props = { ...props, url: '/b' };
  rerender();
  expect(result.current).not.toBe(first);
});

test('says what is wrong with a missing provider, and with a tool’s name', () => {
  muteErrors();
  expect(() => renderHook(() => heddle.useChat())).toThrow('<HeddleProvider>');
  const Tool = () => (heddle.useTool({ name: 'two words', description: '', handler() {} }), null);
  expect(() =>
    render(
      <heddle.HeddleProvider url="/a">
        <Tool />
      </heddle.HeddleProvider>,
    ),
  ).toThrow('"two words"');
});
