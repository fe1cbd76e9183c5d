import type { AssistantMessage, ChatMessage, ChatToolCall } from 'heddle';
import { spokenText } from '../../behaviour/spoken-text.js';
import { changes, h, Keyed, part, show } from '../../dom.js';
import { icon } from '../icons.js';
import { createProse } from '../prose.js';
import { createCallCard, type CardWidget } from './cards.js';
import type { Row, ViewContext } from './context.js';
import { extrasPart } from './extras/part.js';
import { createReplyBody } from './reply-body.js';
import { createReplyToolbar } from './toolbar.js';

export function createAssistantRow(context: ViewContext): Row<AssistantMessage> {
  const { wording } = context;
  const body = createReplyBody(context);
  const calls = new Keyed<CardWidget<ChatToolCall>>(h('div', 'stack'));
  const stopped = wording.text(part('div', 'note'), 'assistantMessageStoppedText');
  const author = wording.aside('assistantMessageLabel');
  const element = part('div', 'message assistant-message', author, body.element, calls.element, stopped);
  let extras: Row<AssistantMessage> | undefined;
  let toolbar: Row<AssistantMessage> | undefined;
  let current: AssistantMessage;

  const spoken = (): string => spokenText(body.element);
  const source = (): string =>
    current.ui?.some(({ kind }) => kind !== 'text') ? spoken() : (current.content ?? '');

  return {
    element,
    text: spoken,
    update(message, standing) {
      body.update((current = message), standing);
      calls.update(
        message.toolCalls ?? [],
        ({ id }) => id,
        (call, card = createCallCard(context)) => (card.update(call), card),
      );
      show(calls.element, message.toolCalls?.length);
      show(stopped, message.status === 'cancelled');
      if (message.sources || message.files || context.props.showUsage) extrasPart.want();
      extras ??= extrasPart.module?.createReplyExtras(context, stopped);
      extras?.update(message, standing);
      const hasToolbar = standing.endsTurn || standing.branch;
      if (hasToolbar && !toolbar)
        element.append((toolbar = createReplyToolbar(context, message, { source, spoken })).element);
      if (toolbar) show(toolbar.element, hasToolbar);
      if (hasToolbar) toolbar?.update(message, standing);
    },
    dispose() {
      body.dispose?.();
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
    dispose: prose.dispose,
  };
}
