import { createElement, memo, useContext, useMemo, useRef, type ComponentType, type ReactNode } from 'react';
import type { ChatToolCall, Interrupt, InterruptProps, ToolCardProps } from 'heddle';
import {
  cardsOf,
  componentTool,
  DEFAULT_LABELS,
  humanTool,
  interruptProps,
  toolCardProps,
  type Card,
  type Cards,
  type InterruptCard,
  type OfferedCard,
  type ToolCard,
} from '#core';
import { mountToolCard } from '#vanilla';
import { Boundary } from './boundary.js';
import { useAttachment, useEarlyEffect, useLatest, useRead } from './bridge.js';
import { ConfigurationContext, useAgentId, useInternals, usePlace } from './provider.js';
import { useRegistration } from './registrations.js';
import { useSharedChat } from './shared-chat.js';

type ToolView<Args = Record<string, unknown>> = ComponentType<ToolCardProps<NoInfer<Args>>>;
type InterruptView = ComponentType<InterruptProps>;

function useCard(card: Card): void {
  const cards = cardsOf(useInternals());
  const latest = useLatest(card);
  useEarlyEffect(() => cards.set(latest, card));
  useAttachment(() => {
    cards.set(latest, latest());
    return () => cards.set(latest);
  }, cards);
}

/**
 * Draws the calls of one tool, whether it runs on the server or here.
 *
 * @example
 * useRenderTool({
 *   name: 'weather',
 *   parameters: z.object({ city: z.string() }),
 *   render: ({ parameters, status }) => <Weather city={parameters.city} isLoading={status !== 'complete'} />,
 * });
 */
export function useRenderTool<Args = Record<string, unknown>>(card: ToolCard<ToolView<Args>, Args>): void {
  useCard(card);
}

/** Draws every call that has no card of its own: with the built-in card, or with `render`. */
export function useDefaultRenderTool({
  render = BuiltInCard,
  agentId,
}: { readonly render?: ToolView; readonly agentId?: string } = {}): void {
  useCard({ name: '*', render, agentId });
}

/** Like `useRenderTool`. With `parameters`, it also offers the component to the agent as a tool. */
export function useComponent<Args = Record<string, unknown>>(card: OfferedCard<ToolView<Args>, Args>): void {
  useCard(card);
  useRegistration(componentTool(card));
}

/**
 * A tool that a person answers. The chat is `waiting` until the card calls `respond`.
 *
 * @example
 * useHumanInTheLoop({
 *   name: 'confirm',
 *   description: 'Ask before deleting anything',
 *   render: ({ respond }) => respond && <button onClick={() => respond('yes')}>Delete</button>,
 * });
 */
export function useHumanInTheLoop<Args = Record<string, unknown>>(
  card: OfferedCard<ToolView<Args>, Args>,
): void {
  useCard(card);
  useRegistration(humanTool(card));
}

/**
 * The agent's open questions, each with its `resume` and `decline`. With `render`, `<Interrupts>` draws them.
 *
 * @example
 * const [question] = useInterrupt();
 * return question && <button onClick={() => question.resume({ approved: true })}>Approve</button>;
 */
export function useInterrupt(card: InterruptCard<InterruptView> = {}): readonly InterruptProps[] {
  useCard(card);
  return useOpenInterrupts(card.agentId).filter(({ interrupt }) => card.when?.(interrupt) ?? true);
}

function useOpenInterrupts(agentId: string | undefined): readonly InterruptProps[] {
  const [interrupts, chat] = useSharedChat({ agentId }, (all): readonly Interrupt[] => all.interrupts);
  return useMemo(() => interrupts.map((interrupt) => interruptProps(interrupt, chat)), [interrupts, chat]);
}

function useFound<Found>(find: (cards: Cards) => Found | undefined): Found | undefined {
  const cards = cardsOf(useInternals());
  return useRead(
    cards.snapshot$,
    () => find(cards),
    () => undefined,
  );
}

/** Calls a function in place, so that one written inline keeps its state and focus from render to render. */
export function Inline<Props extends object>({
  render,
  props,
}: {
  render: ComponentType<Props>;
  props: Props;
}): ReactNode {
  const isFunction = typeof render === 'function' && !render.prototype?.isReactComponent;
  return isFunction ? (render as (props: Props) => ReactNode)(props) : createElement(render, props);
}

/**
 * Draws a call with its card, or nothing if it has none.
 *
 * @example
 * message.toolCalls?.map((call) => <ToolCall key={call.id} call={call} />)
 */
export const ToolCall = /* @__PURE__ */ memo(function ToolCall({
  call,
  agentId,
}: {
  readonly call: ChatToolCall;
  readonly agentId?: string;
}): ReactNode {
  const chat = usePlace().scope.chat(useAgentId(agentId));
  const card = useFound((cards) => cards.forTool<ToolView>(call.function.name, chat.agentId));
  if (!card) return null;
  return (
    <Boundary
      key={`${call.id} ${card.name}`}
      name={`The card of ${call.function.name}`}
      warn={chat.home.settings.warn}
    >
      <Inline render={card.render} props={toolCardProps(call, card, chat)} />
    </Boundary>
  );
});

function Question({ props, agentId }: { props: InterruptProps; agentId: string }): ReactNode {
  const { warn } = useInternals().settings;
  const card = useFound((cards) => cards.forInterrupt<InterruptView>(props.interrupt, agentId));
  return (
    <Boundary name="The card of an interrupt" warn={warn}>
      {card?.render && <Inline render={card.render} props={props} />}
    </Boundary>
  );
}

/** Draws each of the agent's open questions with the `render` that a `useInterrupt` gave for it. */
export function Interrupts(props: { readonly agentId?: string }): ReactNode {
  const agentId = useAgentId(props.agentId);
  return useOpenInterrupts(agentId).map((each) => (
    <Question key={each.interrupt.id} props={each} agentId={agentId} />
  ));
}

function BuiltInCard(props: ToolCardProps): ReactNode {
  const labels = useContext(ConfigurationContext)?.labels ?? DEFAULT_LABELS;
  const host = useRef<HTMLDivElement>(null);
  const update = useRef<ReturnType<typeof mountToolCard>>(undefined);
  useEarlyEffect(() => (update.current ??= mountToolCard(host.current!))(props, labels));
  return <div ref={host} />;
}
