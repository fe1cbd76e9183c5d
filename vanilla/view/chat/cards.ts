import type { ChatToolCall, Interrupt } from 'heddle';
import { Part } from '#basics';
import { A2UI_TOOL, argumentsPart, cardsOf, interruptProps, toolCardProps } from '#binding';
import { OPEN_UI_TOOL } from '#open-ui';
import { arrange, changes, h, part, set, show, type Widget } from '../../dom.js';
import type { mountToolCard } from '../tool-card.js';
import type { ViewContext } from './context.js';
import { Slot } from '../../behaviour/outlets.js';

export interface CardWidget<Value> extends Widget {
  update(value: Value): void;
}

const builtInPart = /* @__PURE__ */ new Part('the built-in cards', () => import('./built-in-cards.js'));

/** What stands for a card whose code could not be loaded. */
const standIn = (text: string): HTMLElement | undefined =>
  builtInPart.hasFailed ? part('p', 'note', text) : undefined;

const BUILT_IN = { name: '*', render: undefined };
const CARD_PARTS =
  'card:tool-card,name:tool-name,status:tool-status,arguments:tool-arguments,result:tool-result';

/** A tool call: the app's card, or else an approval while it waits for the user, or else the built-in card. */
export function createCallCard(context: ViewContext): CardWidget<ChatToolCall> {
  const { chat, wording } = context;
  const slot = new Slot(context.outlets);
  const element = part('div', 'tool-call');
  const hasChanged = changes();
  let builtIn: { readonly host: HTMLElement; readonly update: ReturnType<typeof mountToolCard> } | undefined;
  let approval: HTMLElement | undefined;

  /** The question's card stands for the call until it is answered. */
  const isAskedAbout = ({ id }: ChatToolCall): boolean =>
    chat.snapshot.interrupts.some(({ toolCallId }) => toolCallId === id);

  function drawOwn(call: ChatToolCall): HTMLElement | undefined {
    const { name } = call.function;
    // A generated interface stands for the call that wrote it.
    const isDrawn = name === OPEN_UI_TOOL || (name === A2UI_TOOL && call.status !== 'error');
    const isHidden = context.props.showToolCalls === false || isAskedAbout(call) || isDrawn;
    if (isHidden && !call.awaitsUser) return undefined;
    const cards = builtInPart.want();
    if (!cards) return standIn(name);
    if (call.awaitsUser) return (approval ??= cards.createApproval(wording, cards.callQuestion(chat, call)));
    if (!builtIn) {
      const host = set(h('div', 'tool-card'), { exportparts: CARD_PARTS });
      builtIn = { host, update: cards.mountToolCard(host) };
    }
    builtIn.update(toolCardProps(call, BUILT_IN, chat), wording.labels);
    return builtIn.host;
  }

  return {
    element,
    update(call) {
      const found = cardsOf(chat.home).forTool(call.function.name, chat.agentId);
      // A card for every tool cannot know how to answer this one.
      const card = call.awaitsUser && found?.name === '*' ? undefined : found;
      // The app's card expects its schema's defaults and transforms, so it waits for the code that applies them.
      if (card?.parameters && !argumentsPart.want() && !argumentsPart.hasFailed) return;
      const { module, hasFailed } = builtInPart;
      if (
        !hasChanged(
          call,
          card,
          wording.labels,
          context.props.showToolCalls,
          isAskedAbout(call),
          module,
          hasFailed,
          argumentsPart.module,
        )
      )
        return;
      slot.mount(
        `The card of ${call.function.name}`,
        card?.render,
        card ? toolCardProps(call, card, chat) : {},
      );
      const drawn = card ? slot.element : drawOwn(call);
      arrange(show(element, drawn), drawn ? [drawn] : []);
    },
    dispose: () => slot.dispose(),
  };
}

/** An open question of the agent's: the app's card, or else an approval. */
export function createInterruptCard(context: ViewContext): CardWidget<Interrupt> {
  const { chat, wording } = context;
  const slot = new Slot(context.outlets);
  const element = part('div', 'interrupt');
  const hasChanged = changes();

  return {
    element,
    update(interrupt) {
      const view = cardsOf(chat.home).forInterrupt(interrupt, chat.agentId)?.render;
      if (!hasChanged(interrupt, view, builtInPart.module, builtInPart.hasFailed)) return;
      const props = interruptProps(interrupt, chat);
      if (slot.mount('The card of an interrupt', view, props)) return arrange(element, [slot.element]);
      const cards = builtInPart.want();
      const card = cards?.createApproval(wording, cards.interruptQuestion(chat, interrupt));
      element.replaceChildren(card ?? standIn(interrupt.message ?? wording.get('approvalTitleText')) ?? '');
    },
    dispose: () => slot.dispose(),
  };
}
