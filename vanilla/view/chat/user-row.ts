import type { ContentPart } from 'heddle';
import { filenameOf, joinContent, splitContent } from '#binding';
import { closeOnEscape } from '../../behaviour/keys.js';
import { changes, h, part, set, show, write } from '../../dom.js';
import { createField } from '../field.js';
import type { Row, Standing, ViewContext } from './context.js';
import { filesPart } from './files-part.js';
import type { UserMessage } from './options.js';
import { Slot } from '../../behaviour/outlets.js';
import { copyButton, createBranchPicker } from './toolbar.js';

/** A message with more characters than this scrolls in its own bubble. */
const LONG_TEXT = 10_000;

export function createUserRow(context: ViewContext, message: UserMessage): Row<UserMessage> {
  const { chat, wording } = context;
  const slot = new Slot(context.outlets);
  const files = h('div', 'attachments');
  const bubble = set(part('div', 'bubble'), { dir: 'auto' });
  const queued = wording.text(part('div', 'note'), 'userMessageQueuedText');
  const branches = createBranchPicker(context, message.id);
  const copy = copyButton(
    context,
    'userMessageToolbarCopyMessageLabel',
    () => splitContent(message.content).text,
  );
  const edit = wording.iconButton('userMessageToolbarEditMessageLabel', 'edit', startEditing);
  const toolbar = part('div', 'toolbar', copy, edit, branches.element);
  const author = wording.aside('userMessageLabel');
  const element = part('div', 'message user-message', author, files, bubble, slot.element, queued, toolbar);
  const contentChanged = changes();
  let save: HTMLButtonElement | undefined;
  let standing: Standing;

  function startEditing(): void {
    const { text, files: attached } = splitContent(message.content);
    const field = createField(submit);
    const cancel = wording.textButton('userMessageEditCancelLabel', finish);
    save = wording.textButton('userMessageEditSaveLabel', submit, 'primary');
    const editor = part('div', 'editor', field.element, h('div', 'actions', cancel, save));

    function finish(): void {
      editor.remove();
      save = undefined;
      draw();
      edit.focus();
    }

    function submit(): void {
      const content = joinContent({ text: field.input.value, files: attached });
      if (!content.length || standing.isBusy) return;
      finish();
      void chat.edit(message.id, content);
    }

    closeOnEscape(editor, finish);
    field.setValue(text);
    element.append(editor);
    draw();
    wording.name(field.input, 'userMessageToolbarEditMessageLabel').focus();
  }

  function chipOf(file: ContentPart): HTMLElement {
    const chip = filesPart.want()?.fileChip(wording, file, undefined, chat.loadFile);
    return chip ?? h('div', '', filenameOf(file) ?? wording.get('attachmentUnnamedLabel'));
  }

  function draw(): void {
    const { text, files: attached } = splitContent(message.content);
    const view = !save && context.props.messageView?.userMessage;
    slot.mount('The user message', view, { message, text, isStreaming: false });
    if (contentChanged(message.content, filesPart.module)) files.replaceChildren(...attached.map(chipOf));
    write(bubble, view ? '' : text);
    const isLong = bubble.classList.toggle('long', text.length > LONG_TEXT);
    set(bubble, { tabindex: isLong ? 0 : undefined });
    show(files, attached.length && !view);
    show(bubble, text && !view && !save);
    show(queued, message.status === 'queued');
    show(toolbar, message.status !== 'queued' && !save);
    show(copy, text);
    edit.disabled = standing.isBusy;
    if (save) save.disabled = standing.isBusy;
    branches.update(message, standing);
  }

  return {
    element,
    update(...latest) {
      [message, standing] = latest;
      draw();
    },
    dispose: () => slot.dispose(),
  };
}
