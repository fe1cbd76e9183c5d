import { Activity, lazy, startTransition, StrictMode, Suspense, useState, type ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import {
  Chat,
  HeddleProvider,
  useAgentContext,
  useChat,
  useDraft,
  useTool,
  type UseChatResult,
} from 'heddle/react';
import { scriptedAgent, type Script } from 'heddle/testing';
import { gate } from '../test/runtime.js';

/** Mounts an app as a browser would, with no `act` to hurry React. */
async function mount(script: Script, app: ReactNode) {
  const agent = scriptedAgent(script);
  const element = document.body.appendChild(document.createElement('div'));
  const root = createRoot(element);
  onTestFinished(() => (root.unmount(), element.remove()));
  const held: { chat?: UseChatResult } = {};
  const Holder = () => void (held.chat = useChat());
  root.render(
    <StrictMode>
      <HeddleProvider agentUrl="/agent" fetch={agent.fetch}>
        {app}
        <Holder />
      </HeddleProvider>
    </StrictMode>,
  );
  await expect.poll(() => held.chat).toBeDefined();
  return { agent, element, chat: held.chat! };
}

const updates = { 'a plain update': (set: () => void) => set(), 'a transition': startTransition };

test.each(Object.entries(updates))('a handler sees what earlier ones have set in %s', async (_, update) => {
  function List() {
    const [items, setItems] = useState<string[]>([]);
    useAgentContext({ description: 'Items', value: items });
    useTool({
      name: 'add',
      description: 'Add',
      schema: z.object({ item: z.string() }),
      handler: ({ item }) => update(() => setItems([...items, item])),
    });
    return items.join();
  }
  const calls = ['a', 'b', 'c'].map((item) => ({ tool: 'add', args: { item } }));
  const { agent, element, chat } = await mount([calls, 'Done'], <List />);
  await chat.send('Go');
  expect([element.textContent, agent.requests[1]!.context![0]!.value]).toEqual(['a,b,c', '["a","b","c"]']);
});

function Page({ name }: { name: string }) {
  useTool({ name, description: name, handler() {} });
  useAgentContext({ description: 'Page', value: name });
  return name;
}

/** An app whose tool goes to a page that is there once `loaded` settles. */
function routerTo(loaded: () => Promise<unknown>) {
  const Cart = lazy(() => loaded().then(() => ({ default: () => <Page name="cart" /> })));
  return function Router() {
    const [isHome, setHome] = useState(true);
    useTool({
      name: 'go',
      description: 'Go',
      handler: () => Promise.resolve().then(() => startTransition(() => setHome(false))),
    });
    return <Suspense>{isHome ? <Page name="home" /> : <Cart />}</Suspense>;
  };
}

test('the follow-up has the tools and context of the page that a transition loads', async () => {
  const Router = routerTo(() => new Promise((resolve) => setTimeout(resolve, 400)));
  const { agent, chat } = await mount([{ tool: 'go' }, 'Done'], <Router />);
  await chat.send('Go');
  expect(agent.requests[1]).toMatchObject({
    tools: [{ name: 'go' }, { name: 'cart' }],
    context: [{ value: 'cart' }],
  });
});

test('a transition that never ends does not hold up the turn', async () => {
  const Router = routerTo(() => gate().wait);
  const { agent, chat } = await mount([Array(30).fill({ tool: 'go' }), 'Done'], <Router />);
  await chat.send('Go');
  expect(agent.requests[1]!.context).toMatchObject([{ value: 'home' }]);
});

test('two ready-made chats have a thread each, which their own parts share', async () => {
  function Composer() {
    const [{ threadId }, { setDraft, sendDraft }] = [useChat(), useDraft()];
    return <button onClick={() => (setDraft({ text: 'Hi' }), sendDraft())}>{threadId}</button>;
  }
  const chats = ['a', 'b'].map((id) => <Chat key={id} threadId={id} composer={Composer} />);
  const { agent, element } = await mount(() => 'Hello', chats);
  await expect.poll(() => element.textContent).toBe('ab');
  for (const button of element.querySelectorAll('button')) button.click();
  await expect.poll(() => agent.requests.map(({ threadId }) => threadId)).toEqual(['a', 'b']);
});

test('the ready-made chat reports its own New chat', async () => {
  const told: string[] = [];
  const { element, chat } = await mount(
    ['Hello'],
    <Chat threadId="a" onThreadChange={(id) => told.push(id)} />,
  );
  await chat.send('Hi');
  element.firstElementChild!.shadowRoot!.querySelector<HTMLElement>('[aria-label="New chat"]')!.click();
  expect(told).toEqual([expect.stringMatching(/^[\da-f-]{36}$/)]);
});

test('a page that was hidden gets its thread back', async () => {
  const Named = ({ id }: { id?: string }) => <p>{useChat({ threadId: id }).threadId}</p>;
  function Tabs() {
    const [tab, setTab] = useState(0);
    return (
      <main onClick={() => setTab((tab + 1) % 3)}>
        {['a', 'b', undefined].map((id, index) => (
          <Activity key={index} mode={index === tab ? 'visible' : 'hidden'}>
            <Named id={id} />
          </Activity>
        ))}
      </main>
    );
  }
  const { element } = await mount([], <Tabs />);
  const shown = () =>
    [...element.querySelectorAll('p')].find(({ style }) => style.display !== 'none')?.textContent;
  for (const expected of [/^a$/, /^b$/, /^[\da-f-]{36}$/, /^a$/, /^b$/]) {
    await expect.poll(shown).toMatch(expected);
    element.querySelector('main')!.click();
  }
});
