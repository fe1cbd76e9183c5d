import type { AssistantMessage } from 'heddle';
import { Part } from '#basics';
import { followsPrompt, textAbove } from '../../behaviour/replies.js';
import { copyOnClick } from '../copy.js';
import { h, part, show } from '../../dom.js';
import type { LabelKey } from '../wording.js';
import type { Row, Standing, ViewContext } from './context.js';
import type { Rating } from './rating.js';

const readingPart = /* @__PURE__ */ new Part('reading aloud', () => import('./read-aloud.js'));
const ratingPart = /* @__PURE__ */ new Part('the thumbs', () => import('./rating.js'));

export function copyButton({ wording }: ViewContext, key: LabelKey, text: () => string): HTMLButtonElement {
  const copy = wording.iconButton(key, 'copy');
  return copyOnClick(copy, text, (isCopied) => wording.name(copy, isCopied ? 'messageCopiedLabel' : key));
}

export function createBranchPicker({ chat, wording }: ViewContext, messageId: string): Row<unknown> {
  let index = 0;
  const position = h('span');
  const previous = wording.iconButton('branchPreviousLabel', 'previous', () => step(-1, previous));
  const next = wording.iconButton('branchNextLabel', 'next', () => step(1, next));
  const element = part('div', 'branches', previous, position, next);

  /** The other version is another row, so the focus moves to the picker that takes this one's place. */
  function step(by: number, from: HTMLElement): void {
    const root = element.getRootNode() as ShadowRoot;
    const pickers = (): Element[] => [...root.querySelectorAll('.branches:not([hidden])')];
    const place = pickers().indexOf(element);
    chat.selectBranch(messageId, index + by);
    const buttons = [...(pickers()[place]?.querySelectorAll<HTMLElement>('button:enabled') ?? [])];
    buttons.at(from === next ? -1 : 0)?.focus({ preventScroll: true });
  }

  return {
    element,
    update(_, { branch, isBusy }) {
      show(element, branch);
      if (!branch) return;
      index = branch.index;
      wording.text(position, 'branchPositionText', { index: index + 1, count: branch.count });
      previous.disabled = isBusy || index === 0;
      next.disabled = isBusy || index === branch.count - 1;
    },
  };
}

/** @param text The reply as it should be copied, and as it should be heard. */
export function createReplyToolbar(
  context: ViewContext,
  message: AssistantMessage,
  text: { readonly source: () => string; readonly spoken: () => string },
): Row<AssistantMessage> {
  const { chat, wording, speaker } = context;
  const { id } = message;
  const branches = createBranchPicker(context, id);
  const copy = copyButton(
    context,
    'assistantMessageToolbarCopyMessageLabel',
    () => text.source() || textAbove(chat.snapshot, id),
  );
  let rating: Rating | undefined;
  let read: HTMLElement | undefined;
  const again = wording.iconButton('assistantMessageToolbarRegenerateLabel', 'regenerate', () =>
    chat.regenerate(id),
  );

  return {
    element: part('div', 'toolbar', branches.element, copy, again),
    update(latest: AssistantMessage, standing: Standing) {
      message = latest;
      branches.update(message, standing);
      show(copy, message.content || (message.files && textAbove(chat.snapshot, id)));
      if (context.props.onFeedback && !rating) {
        rating = ratingPart.want()?.createRating(context, message);
        copy.after(...(rating?.buttons ?? []));
        again.after(rating?.form ?? '');
      }
      rating?.update(message);
      if (speaker.isAvailable && !read)
        again.before((read = readingPart.want()?.readAloudButton(context, text.spoken)) ?? '');
      if (read) show(read, message.content && speaker.isAvailable);
      show(again, standing.endsTurn && followsPrompt(chat.snapshot, id)).disabled = standing.isBusy;
    },
    dispose: () => read?.classList.contains('active') && speaker.stop(),
  };
}
