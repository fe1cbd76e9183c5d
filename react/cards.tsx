import { useContext, useMemo, useRef, type ComponentType, type ReactNode } from 'react';
import type { Interrupt, InterruptProps, ToolCardProps } from 'heddle';
import {
  cardsOf,
  componentTool,
  DEFAULT_LABELS,
  humanTool,
  interruptProps,
  type Card,
  type InterruptCard,
  type OfferedCard,
  type ToolCard,
} from '#binding';
import { mountToolCard } from '#view';
import { useAttachment, useEarlyEffect, useLatest } from './bridge.js';
import { ConfigurationContext, useInternals } from './provider.js';
import { useRegistration } from './registrations.js';
import { useSharedChat } from './shared-chat.js';

export type ToolView<Args = Record<string, unknown>> = ComponentType<ToolCardProps<NoInfer<Args>>>;
export type InterruptView = ComponentType<InterruptProps>;

export function useCard(card: Card): void {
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

/**
 * Draws every call that has no card of its own: with the built-in card, or with `render`.
 *
 * @example
 * useDefaultRenderTool({ render: ({ name, status }) => <p>{name}: {status}</p> });
 */
export function useDefaultRenderTool({
  render = BuiltInCard,
  agentId,
}: { readonly render?: ToolView; readonly agentId?: string } = {}): void {
  useCard({ name: '*', render, agentId });
}

/**
 * Like `useRenderTool`. With `parameters`, it also offers the component to the agent as a tool.
 *
 * @example
 * useComponent({ name: 'showOrder', description: 'Shows an order', parameters: order, render: OrderCard });
 */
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

export function useOpenInterrupts(agentId: string | undefined): readonly InterruptProps[] {
  const [interrupts, chat] = useSharedChat({ agentId }, (all): readonly Interrupt[] => all.interrupts);
  return useMemo(() => interrupts.map((interrupt) => interruptProps(interrupt, chat)), [interrupts, chat]);
}

function BuiltInCard(props: ToolCardProps): ReactNode {
  const labels = useContext(ConfigurationContext)?.labels ?? DEFAULT_LABELS;
  const host = useRef<HTMLDivElement>(null);
  const update = useRef<ReturnType<typeof mountToolCard>>(undefined);
  useEarlyEffect(() => (update.current ??= mountToolCard(host.current!))(props, labels));
  return <div ref={host} />;
}
