import type { AssistantMessage, MessageFeedback } from 'heddle';
import { giveFeedback } from '../../behaviour/feedback.js';
import { closeOnEscape } from '../../behaviour/keys.js';
import { h, part, set, show } from '../../dom.js';
import { createField } from '../field.js';
import type { ViewContext } from './context.js';

export interface Rating {
  /** For the toolbar. */
  readonly buttons: readonly HTMLElement[];
  /** Goes on a line of its own, under them. */
  readonly form: HTMLElement;
  update(message: AssistantMessage): void;
}

/** A reply's thumbs. After one, a box asks for a comment, which nobody has to give. */
export function createRating(context: ViewContext, message: AssistantMessage): Rating {
  const { chat, wording } = context;
  const up = wording.iconButton('assistantMessageToolbarThumbsUpLabel', 'thumb', () => choose('up'));
  const down = wording.iconButton('assistantMessageToolbarThumbsDownLabel', 'thumb', () => choose('down'));
  const form = h('div', 'rating');
  const current = (): MessageFeedback | undefined => chat.snapshot.feedback.get(message.id);
  down.classList.add('upturned');

  function give(rating: MessageFeedback['rating'] | null, comment?: string): void {
    giveFeedback(chat, { message, rating, ...(comment && { comment }) }, context.props.onFeedback);
  }

  function choose(chosen: MessageFeedback['rating']): void {
    const rating = current()?.rating === chosen ? null : chosen;
    give(rating);
    form.replaceChildren(rating ? commentBox(rating) : '');
  }

  function commentBox(rating: MessageFeedback['rating']): HTMLElement {
    const close = (): void => {
      form.replaceChildren();
      (rating === 'up' ? up : down).focus();
    };
    const submit = (): void => {
      const comment = field.input.value.trim();
      if (comment) give(rating, comment);
      close();
    };
    const field = createField(submit);
    const cancel = wording.textButton('feedbackCommentCancelLabel', close);
    const send = wording.textButton('feedbackCommentSendLabel', submit, 'primary');
    const box = part('div', 'editor', field.element, h('div', 'actions', cancel, send));
    set(wording.name(field.input, 'feedbackCommentLabel'), {
      maxlength: 2000,
      placeholder: wording.get('feedbackCommentLabel'),
    });
    closeOnEscape(box, close);
    return box;
  }

  return {
    buttons: [up, down],
    form,
    update(latest) {
      message = latest;
      set(show(up, context.props.onFeedback), { 'aria-pressed': current()?.rating === 'up' });
      set(show(down, context.props.onFeedback), { 'aria-pressed': current()?.rating === 'down' });
    },
  };
}
