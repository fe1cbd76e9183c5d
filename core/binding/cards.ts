import { BehaviorSubject } from 'rxjs';
import type { ChatActions, ChatToolCall } from '../chat/types.js';
import type { Interrupt } from '../protocol/types.js';
import type { DeepPartial, Schema } from '../schema/schema.js';
import { isShallowEqual } from '../store.js';
import { argumentsPart } from '../tools/arguments-part.js';
import type { Registration } from '../tools/registry.js';

interface Call<Status, Args> {
  readonly status: Status;
  readonly parameters: Args;
  /** The same as `parameters`. */
  readonly args: Args;
}

/** What a tool card is drawn from. `status` tells whether the parameters are whole. */
export type ToolCardProps<Args = Record<string, unknown>> = {
  readonly name: string;
  readonly toolCallId: string;
  /** Parsed when it is JSON. */
  readonly result: unknown;
  readonly error: string | undefined;
  /** Answers the call. It is there only while a human tool waits for the user. */
  readonly respond: ((result: unknown) => Promise<void>) | undefined;
  /** Runs the tool. It is there only while the call is `interrupted`. */
  readonly run: (() => Promise<void>) | undefined;
} & (Call<'inProgress' | 'error' | 'interrupted', DeepPartial<Args>> | Call<'executing' | 'complete', Args>);

/** What an agent's open question is drawn from. */
export interface InterruptProps {
  readonly interrupt: Interrupt;
  readonly resume: (answer: unknown) => Promise<void>;
  readonly decline: () => Promise<void>;
}

/** Draws the calls of one tool. `View` is whatever a binding can mount. */
export interface ToolCard<View = unknown, Args = unknown> {
  /** The tool's name, or `*` for every tool that has no card of its own. */
  readonly name: string;
  /** Types the card's `parameters`, and applies defaults and transforms to them once they are whole. */
  readonly parameters?: Schema<Args>;
  readonly render: View;
  /** Keeps the card to one agent. */
  readonly agentId?: string;
}

/** A card that is also a tool on offer to the agent. */
export interface OfferedCard<View = unknown, Args = unknown> extends ToolCard<View, Args> {
  /** Tells the agent when to call it. */
  readonly description?: string;
  /** With `false`, its call ends the turn, and costs no further run. Default `true`. */
  readonly followUp?: boolean;
}

/** Takes an agent's interrupts, and may draw them. */
export interface InterruptCard<View = unknown> {
  readonly agentId?: string;
  /** Takes only some interrupts. A card that has it beats one that takes all. */
  readonly when?: (interrupt: Interrupt) => boolean;
  readonly render?: View;
}

export type Card = ToolCard | InterruptCard;

/** A client's cards. They are kept out of its registry, since a new closure to draw with concerns no chat. */
export class Cards {
  readonly snapshot$ = new BehaviorSubject<readonly Card[]>([]);
  readonly #byOwner = new Map<object, Card>();

  /** Sets an owner's card or, without one, removes it. */
  set(owner: object, card?: Card): void {
    const before = this.#byOwner.get(owner);
    if (card && before ? isShallowEqual(card, before) : card === before) return;
    if (card) this.#byOwner.set(owner, card);
    else this.#byOwner.delete(owner);
    this.snapshot$.next([...this.#byOwner.values()]);
  }

  forTool<View>(name: string, agentId: string): ToolCard<View> | undefined {
    const named = (wanted: string): Card | undefined =>
      this.#find(agentId, (card) => 'name' in card && card.name === wanted);
    return (named(name) ?? named('*')) as ToolCard<View> | undefined;
  }

  forInterrupt<View>(interrupt: Interrupt, agentId: string): InterruptCard<View> | undefined {
    return (this.#find(agentId, (card) => !('name' in card) && card.when?.(interrupt)) ??
      this.#find(agentId, (card) => !('name' in card) && !card.when)) as InterruptCard<View> | undefined;
  }

  /** An agent's own card beats a general one, and a later card an earlier one. */
  #find(agentId: string, fits: (card: Card) => unknown): Card | undefined {
    const cards = this.snapshot$.value.filter((card) => card.render && fits(card));
    return cards.findLast((card) => card.agentId === agentId) ?? cards.findLast((card) => !card.agentId);
  }
}

const cardsByClient = /* @__PURE__ */ new WeakMap<object, Cards>();

export function cardsOf(client: object): Cards {
  if (!cardsByClient.has(client)) cardsByClient.set(client, new Cards());
  return cardsByClient.get(client)!;
}

export function toolCardProps(
  call: ChatToolCall,
  { parameters: schema }: ToolCard,
  chat: Pick<ChatActions, 'respond' | 'runToolCall'>,
): ToolCardProps {
  const { id, status, result, error } = call;
  const checked =
    schema && status !== 'inProgress' ? argumentsPart.want()?.validate(schema, call.args) : undefined;
  const args = (checked && 'value' in checked ? checked.value : call.args) as Record<string, unknown>;
  return {
    name: call.function.name,
    toolCallId: id,
    parameters: args,
    args,
    status,
    result,
    error,
    respond: call.awaitsUser ? (answer) => chat.respond(id, answer) : undefined,
    run: status === 'interrupted' ? () => chat.runToolCall(id) : undefined,
  };
}

export const interruptProps = (
  interrupt: Interrupt,
  chat: Pick<ChatActions, 'resume' | 'decline'>,
): InterruptProps => ({
  interrupt,
  resume: (answer) => chat.resume(interrupt.id, answer),
  decline: () => chat.decline(interrupt.id),
});

/** With `parameters`, offers a card as a tool whose whole work is to be drawn. */
export function componentTool({
  name,
  description,
  parameters: schema,
  followUp,
  agentId,
}: OfferedCard): Registration {
  const tool = { name, description: description ?? `Show ${name} to the user.`, schema, followUp };
  return { agentId, tools: schema ? [{ ...tool, handler: () => 'Shown to the user.' }] : [] };
}

export const humanTool = ({
  name,
  description,
  parameters: schema,
  followUp,
  agentId,
}: OfferedCard): Registration => ({
  agentId,
  tools: [
    {
      name,
      description: description ?? 'Ask the user, and wait for the answer.',
      schema,
      followUp,
      human: true,
    },
  ],
});
