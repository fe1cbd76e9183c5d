import { fireEvent, render, renderHook, screen } from '@testing-library/react';
import { Suspense, useRef, useState, type ComponentType } from 'react';
import { expect, test, vi } from 'vitest';
import * as heddle from 'heddle/react';
import { scriptedAgent } from 'heddle/testing';
import { muteErrors } from '../test/behaviour/driver.js';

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

test('a part that is swapped for another starts afresh, whatever hooks each has', () => {
  const First = () => <b>{useState('first')[0]}</b>;
  const Second = () => <b>{useState('second')[0]}</b>;
  const Third = () => <b>{useRef('thi').current + useState('rd')[0]}</b>;
  const onWarning = vi.fn();
  const app = (header: ComponentType) => (
    <heddle.HeddleProvider agentUrl="/agent" onWarning={onWarning}>
      <heddle.Chat header={header} />
    </heddle.HeddleProvider>
  );
  const { rerender, container } = render(app(First));
  const shown = [Second, Third].map((header) => (rerender(app(header)), container.textContent));
  expect(shown).toEqual(['second', 'third']);
  expect(onWarning).not.toHaveBeenCalled();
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
