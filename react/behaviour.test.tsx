import { Fragment, StrictMode, useEffect, useState, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { z } from 'zod';
import { streaming, type InterruptProps, type ToolCardProps } from 'heddle';
import * as heddle from 'heddle/react';
import type { Hooks, Part } from '../test/behaviour/driver.js';
import { describeBehaviour } from '../test/behaviour/index.js';

const renders: string[] = [];

function Card({ title, children }: { title: string; children?: ReactNode }) {
  renders.push(title);
  return <section title={title}>{children}</section>;
}

function Field({ id }: { id: string }) {
  const [clicks, setClicks] = useState(0);
  renders.push(id);
  return <input id={id} data-clicks={clicks} onClick={() => setClicks(clicks + 1)} />;
}

function Note({ text }: { text: string }) {
  renders.push(text);
  return <p className="note">{text}</p>;
}

function Bomb({ when }: { when: string }) {
  const [isLit, setLit] = useState(when !== 'click');
  if (isLit) throw new Error('Boom');
  return (
    <button className="bomb" onClick={() => setLit(true)}>
      {when}
    </button>
  );
}

const { exposeComponent } = heddle;
const components = [
  exposeComponent(Card, { name: 'Card', description: '', props: { title: z.string() }, children: 'any' }),
  exposeComponent(Field, {
    name: 'Field',
    description: '',
    props: { id: z.string() },
    fallback: () => <i className="loading">Loading</i>,
  }),
  exposeComponent(Note, { name: 'Note', description: '', props: { text: streaming(z.string()) } }),
  exposeComponent(({ children }: { children: string }) => <q>{children.trim()}</q>, {
    name: 'Quote',
    description: '',
    children: 'text',
  }),
  exposeComponent(Bomb, { name: 'Bomb', description: '', props: { when: z.string() } }),
];

const cards = {
  Weather: ({ error, ...props }: ToolCardProps) => <pre className="weather">{JSON.stringify(props)}</pre>,
  Other: ({ name }: ToolCardProps) => <p className="other">{name}</p>,
  Ask: ({ respond }: ToolCardProps) =>
    respond && (
      <button className="ask" onClick={() => respond('yes')}>
        Yes
      </button>
    ),
  Approve: ({ interrupt, resume }: InterruptProps) => (
    <button className="approve" onClick={() => resume({ approved: true })}>
      {interrupt.message}
    </button>
  ),
  Broken: () => <Bomb when="render" />,
};

const hooks = Object.fromEntries(
  Object.entries({
    chat: heddle.useChat,
    uiChat: heddle.useUiChat,
    agent: heddle.useAgent,
    draft: heddle.useDraft,
    tool: heddle.useTool,
    context: heddle.useAgentContext,
    threads: heddle.useThreads,
    renderTool: heddle.useRenderTool,
    defaultRenderTool: heddle.useDefaultRenderTool,
    component: heddle.useComponent,
    humanInTheLoop: heddle.useHumanInTheLoop,
    interrupt: heddle.useInterrupt,
    completion: heddle.useStructuredCompletion,
    configureSuggestions: heddle.useConfigureSuggestions,
    suggestions: heddle.useSuggestions,
    configuration: heddle.useChatConfiguration,
    connection: heddle.useConnectionStatus,
    json: ({ text, ...options }: any) => heddle.useJsonParser(text, options),
    kit: ({ text, components }: any) => heddle.useUiKit({ components }).render(text),
  }).map(([name, hook]: [string, (options: any) => unknown]) => [
    name,
    (options?: () => unknown) => {
      const result = hook(options?.());
      return () => result;
    },
  ]),
) as Hooks;

function PartView({ part }: { part: Part }) {
  const result = part.use?.(hooks)?.();
  useEffect(() => void part.seen.push(result));
  useEffect(() => part.onMount?.(result), []);
  if (part.draws === 'tree') return result;
  if (!part.draws) return <Parts parts={part.children ?? []} />;
  return (
    <ul>
      {result.messages.map((message: any) => (
        <li key={message.id}>
          {message.ui ?? message.content}
          {message.toolCalls?.map((call: any) => (
            <heddle.ToolCall key={call.id} call={call} />
          ))}
        </li>
      ))}
      <heddle.Interrupts />
    </ul>
  );
}

function Parts({ parts }: { parts: Part[] }): ReactNode {
  return parts.map((part, index) => {
    const Wrapper = part.configuration ? heddle.ChatConfigurationProvider : Fragment;
    return (
      (part.when?.() ?? true) && (
        <Wrapper key={index} {...part.configuration?.()}>
          <PartView part={part} />
        </Wrapper>
      )
    );
  });
}

let render = () => {};

describeBehaviour({
  components,
  cards,
  renders,
  cell(value) {
    const set = (next: typeof value) => {
      value = next;
      render();
    };
    return Object.assign(() => value, { set });
  },
  mount(options, parts, { strict } = {}) {
    const element = document.body.appendChild(document.createElement('div'));
    const root = createRoot(element);
    const Mode = strict ? StrictMode : Fragment;
    render = () =>
      flushSync(() =>
        root.render(
          <Mode>
            <heddle.HeddleProvider {...options()}>
              <Parts parts={parts} />
            </heddle.HeddleProvider>
          </Mode>,
        ),
      );
    render();
    return { root: element, unmount: () => (root.unmount(), element.remove()) };
  },
});
