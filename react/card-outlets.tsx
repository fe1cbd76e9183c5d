import { memo, type ReactNode } from 'react';
import type { ChatToolCall, InterruptProps } from 'heddle';
import { cardsOf, toolCardProps, type Cards } from '#binding';
import { useRead } from './bridge.js';
import { useOpenInterrupts, type InterruptView, type ToolView } from './cards.js';
import { Mounted } from './mount.js';
import { useAgentId, useInternals, useScopeChat } from './provider.js';

function useFound<Found>(find: (cards: Cards) => Found | undefined): Found | undefined {
  const cards = cardsOf(useInternals());
  return useRead(
    cards.snapshot$,
    () => find(cards),
    () => undefined,
  );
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
  const chat = useScopeChat(agentId);
  const card = useFound((cards) => cards.forTool<ToolView>(call.function.name, chat.agentId));
  if (!card) return null;
  return (
    <Mounted
      key={call.id}
      name={`The card of ${call.function.name}`}
      warn={chat.home.settings.warn}
      view={card.render}
      props={toolCardProps(call, card, chat)}
    />
  );
});

function Question({ props, agentId }: { props: InterruptProps; agentId: string }): ReactNode {
  const { warn } = useInternals().settings;
  const view = useFound((cards) => cards.forInterrupt<InterruptView>(props.interrupt, agentId)?.render);
  return view && <Mounted name="The card of an interrupt" warn={warn} view={view} props={props} />;
}

/**
 * Draws each of the agent's open questions with the `render` that a `useInterrupt` gave for it.
 *
 * @example
 * useInterrupt({ render: Confirm });
 * return <Interrupts />;
 */
export function Interrupts(props: { readonly agentId?: string }): ReactNode {
  const agentId = useAgentId(props.agentId);
  return useOpenInterrupts(agentId).map((each) => (
    <Question key={each.interrupt.id} props={each} agentId={agentId} />
  ));
}
