import type { AssistantMessage, ChatMessage, ChatToolCall } from 'heddle';
import type { Views } from '#binding';
import { changes, h, Keyed, part, show } from '../../dom.js';
import { icon } from '../icons.js';
import { createProse, type Prose } from '../prose.js';
import { createCallCard, type CardWidget } from './cards.js';
import type { Row, ViewContext } from './context.js';
import { Slot, spokenText } from './outlets.js';
import { createReplyToolbar } from './toolbar.js';

/** A reply as Markdown and the components after it. A tree's leading text is what a model wrote before its JSON. */
function split({ content = '', ui }: AssistantMessage): [markdown: string, nodes: NonNullable<typeof ui>] {
  if (!ui) return [content, []];
  return ui[0]?.kind === 'text' ? [ui[0].text, ui.slice(1)] : ['', ui];
}

export function createAssistantRow(context: ViewContext): Row<AssistantMessage> {
  const { chat, wording } = context;
  const views: Views = { get: (name) => chat.catalog()?.get(name), warn: chat.home.settings.warn };
  const slot = new Slot(context.outlets);
  const calls = new Keyed<CardWidget<ChatToolCall>>(h('div', 'stack'));
  const stopped = wording.text(part('div', 'note'), 'assistantMessageStoppedText');
  const body = h('div', 'stack', slot.element);
  const author = wording.aside('assistantMessageLabel');
  const element = part('div', 'message assistant-message', author, body, calls.element, stopped);
  let prose: Prose | undefined;
  let toolbar: Row<AssistantMessage> | undefined;
  let current: AssistantMessage;

  const spoken = (): string => spokenText(body);
  const source = (): string =>
    current.ui?.some(({ kind }) => kind !== 'text') ? spoken() : (current.content ?? '');

  function drawBody(message: AssistantMessage): void {
    const view = context.props.messageView?.assistantMessage;
    const isStreaming = message.status === 'streaming';
    const [markdown, nodes] = view ? ['', []] : split(message);
    const text = message.content;
    if (view) slot.mount('The assistant message', text && view, { message, text, isStreaming });
    else slot.fill(nodes.length ? { tree: { nodes, views } } : undefined);
    if (markdown && !prose) body.prepend((prose = createProse(context)).element);
    prose?.update(markdown, !isStreaming, context.props.markdown);
    if (prose) show(prose.element, markdown);
    show(body, view ? text : markdown || nodes.length);
  }

  return {
    element,
    text: spoken,
    update(message, standing) {
      drawBody((current = message));
      calls.update(
        message.toolCalls ?? [],
        ({ id }) => id,
        (call, card = createCallCard(context)) => (card.update(call), card),
      );
      show(calls.element, message.toolCalls?.length);
      show(stopped, message.status === 'cancelled');
      const hasToolbar = standing.endsTurn || standing.branch;
      if (hasToolbar && !toolbar)
        element.append((toolbar = createReplyToolbar(context, message, { source, spoken })).element);
      if (toolbar) show(toolbar.element, hasToolbar);
      if (hasToolbar) toolbar?.update(message, standing);
    },
    dispose() {
      slot.dispose();
      calls.dispose();
      toolbar?.dispose?.();
    },
  };
}

/** Open while it streams and closed after, until the reader says otherwise. */
export function createReasoningRow(context: ViewContext): Row<Extract<ChatMessage, { role: 'reasoning' }>> {
  const { wording } = context;
  const title = h('span');
  const summary = h('summary', '', title, icon('next'));
  const prose = createProse(context);
  const element = part('details', 'message reasoning', summary, prose.element);
  const phaseChanged = changes();
  let isReadersChoice = false;
  let draw: () => void;
  summary.addEventListener('click', () => (isReadersChoice = true));
  element.addEventListener('toggle', () => draw());

  return {
    element,
    update({ content, status }) {
      const isStreaming = status === 'streaming';
      if (phaseChanged(isStreaming)) {
        wording.text(title, isStreaming ? 'reasoningStreamingLabel' : 'reasoningDoneLabel');
        if (!isReadersChoice) element.open = isStreaming;
      }
      show(element, content || isStreaming);
      draw = () => element.open && prose.update(content, !isStreaming, context.props.markdown);
      draw();
    },
  };
}
