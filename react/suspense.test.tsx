import { lazy, Suspense, type ComponentType, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { expect, onTestFinished, test } from 'vitest';
import * as heddle from 'heddle/react';
import { scriptedAgent, type ScriptReply } from 'heddle/testing';
import { gate } from '../test/runtime.js';

interface Place {
  reply: ScriptReply;
  /** A part of an app that has Heddle draw `Slow` for the reply. */
  draw(Slow: ComponentType): ReactNode;
}

const exposed = (Slow: ComponentType, fallback?: ComponentType) => [
  heddle.exposeComponent(Slow, { name: 'Slow', description: '', fallback }),
];

function OwnCards({ Slow }: { Slow: ComponentType }) {
  heddle.useRenderTool({ name: 'chart', render: () => <Slow /> });
  heddle.useInterrupt({ render: Slow });
  const calls = heddle
    .useChat()
    .messages.flatMap((each) => (each.role === 'assistant' && each.toolCalls) || []);
  return [
    ...calls.map((call) => <heddle.ToolCall key={call.id} call={call} />),
    <heddle.Interrupts key="" />,
  ];
}

function ChatWithCards({ Slow }: { Slow: ComponentType }) {
  heddle.useRenderTool({ name: 'chart', render: Slow });
  heddle.useInterrupt({ render: () => <Slow /> });
  return <heddle.Chat />;
}

const call = { tool: 'chart', result: 'drawn' };
const question = { interrupt: { id: 'q', reason: 'confirm' } };

const places: Record<string, Place> = {
  'a tool card in the chat': { reply: call, draw: (Slow) => <ChatWithCards Slow={Slow} /> },
  'an interrupt in the chat': { reply: question, draw: (Slow) => <ChatWithCards Slow={Slow} /> },
  'a card in <ToolCall>': { reply: call, draw: (Slow) => <OwnCards Slow={Slow} /> },
  'a card in <Interrupts>': { reply: question, draw: (Slow) => <OwnCards Slow={Slow} /> },
  'a tree': { reply: { ui: [{ Slow: {} }] }, draw: (Slow) => <heddle.Chat components={exposed(Slow)} /> },
  'a replaced message': {
    reply: 'Hi',
    draw: (Slow) => <heddle.Chat messageView={{ assistantMessage: Slow }} />,
  },
  'a fence': {
    reply: '```chart\n1\n```',
    draw: (Slow) => <heddle.Chat markdown={{ fenceView: { chart: Slow } }} />,
  },
};

function slowly(text: string) {
  const { wait, open } = gate();
  const slow = {
    isAsked: false,
    arrive: open,
    View: lazy(async () => {
      slow.isAsked = true;
      await wait;
      return { default: () => text };
    }),
  };
  return slow;
}

function show(page: ReactNode) {
  const host = document.body.appendChild(document.createElement('div'));
  const root = createRoot(host);
  flushSync(() => root.render(<Suspense fallback="The page waits">{page}</Suspense>));
  onTestFinished(() => {
    root.unmount();
    host.remove();
  });
  return host;
}

test.each(Object.entries(places))('%s that suspends waits alone', async (_, { reply, draw }) => {
  const slow = slowly('Arrived');
  let send!: (text: string) => Promise<void>;
  const Status = () => {
    const chat = heddle.useChat();
    send = chat.send;
    return <output>{chat.status}</output>;
  };
  const host = show(
    <heddle.HeddleProvider client={scriptedAgent([reply]).client()}>
      <Status />
      {draw(slow.View)}
    </heddle.HeddleProvider>,
  );
  await send('Go');
  await expect.poll(() => slow.isAsked).toBe(true);
  await expect.poll(() => host.textContent).toMatch(/^(idle|waiting)$/);
  expect(host.querySelector('output')!.style.display).toBe('');
  slow.arrive();
  await expect.poll(() => host.textContent).toContain('Arrived');
});

test('a node that suspends shows its fallback, which may suspend too, among its parent and siblings', async () => {
  const [slow, fallback] = [slowly('chart'), slowly('loading')];
  const Box = ({ children }: { children?: ReactNode }) => <div>[{children}]</div>;
  const components = [
    heddle.exposeComponent(Box, { name: 'Box', description: '', children: 'any' }),
    ...exposed(slow.View, fallback.View),
  ];
  const tree = '{"ui":[{"Box":{"children":[{"Slow":{}},{"Box":{}}]}}]}';
  const Page = () => heddle.useUiKit({ components }).render(tree, { done: true });
  const host = show(<Page />);
  expect(host.textContent).toBe('[[]]');
  fallback.arrive();
  await expect.poll(() => host.textContent).toBe('[loading[]]');
  slow.arrive();
  await expect.poll(() => host.textContent).toBe('[chart[]]');
});
