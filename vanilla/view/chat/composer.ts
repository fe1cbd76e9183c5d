import type { ChatStatus } from 'heddle';
import { Part } from '#basics';
import type { ChatSession } from '#binding';
import { acceptDrops, acceptLongPastes, acceptPastes } from '../../behaviour/incoming-files.js';
import { h, part, set, show } from '../../dom.js';
import { createField } from '../field.js';
import type { MenuItem } from '../menu.js';
import type { ViewContext } from './context.js';
import { filesPart } from './files-part.js';
import { Slot } from './outlets.js';
import { offerVoice } from './voice-offer.js';
import type { Voice, VoiceHost } from './voice.js';

const menuPart = /* @__PURE__ */ new Part('the tools menu', () => import('../menu.js'));

/** By chat, since a view may go first: settles when each file that was added has been read or refused. */
const readings = /* @__PURE__ */ new WeakMap<ChatSession, Promise<void>>();

export interface Composer {
  readonly element: HTMLElement;
  update(status: ChatStatus): void;
  /** Says whether there was a text box to focus. */
  focus(): boolean;
  clearProblems(): void;
  /** Releases the microphone, for a chat that is going out of sight. */
  rest(): void;
}

/** @param dropZone Where files may be dropped. */
export function createComposer(context: ViewContext, dropZone: HTMLElement): Composer {
  const { chat, wording, signal } = context;
  const slot = new Slot(context.outlets);
  const problems = set(part('div', 'problems'), { role: 'alert' });
  const clearProblems = (): void => problems.replaceChildren();
  const field = createField(submit, (text) => chat.setDraft({ text }));
  const tray = h('div', 'attachments');
  const picker = show(set(h('input'), { type: 'file', multiple: '' }), false);
  const add = wording.iconButton('chatInputToolbarAddButtonLabel', 'add', () => picker.click());
  const tools = wording.textButton('chatInputToolbarToolsButtonLabel', undefined, 'quiet', 'tools');
  const send = wording.iconButton('chatInputSendButtonLabel', 'send', submit, 'primary send');
  const stop = wording.iconButton('chatInputStopButtonLabel', 'stop', () => chat.stop(), 'primary stop');
  let hasMenu = false;
  let drawTray: (() => void) | undefined;
  let voice: Voice | undefined;
  let dictatedIn: string | undefined;
  const voiceHost: VoiceHost = {
    onActive(isActive) {
      clearProblems();
      show(controls, !isActive);
      if (isActive) dictatedIn = chat.snapshot.threadId;
      else field.input.focus();
    },
    onText: (text) => append(text.trim(), ' ', dictatedIn),
    onProblem: (message) => problems.replaceChildren(h('p', '', message)),
  };
  const controls = h('div', 'controls', add, tools, h('span', 'spacer'), stop, send);
  const box = part('div', 'composer', tray, field.element, controls, picker);
  const disclaimer = part('p', 'disclaimer');
  const takesFiles = (): boolean => context.props.attachments !== false && !context.props.composer;

  function drawDraft(): void {
    const { text, files } = chat.draft;
    const isRunning = chat.snapshot.status === 'running';
    field.setValue(text);
    if (files.length) drawTray ??= filesPart.want()?.createTray(context, tray);
    drawTray?.();
    show(tray, files.length);
    send.disabled = !text.trim() && !files.length;
    show(stop, isRunning);
    show(send, !isRunning || !send.disabled);
  }

  function drawTools(): void {
    const items = (): readonly MenuItem[] => context.props.toolsMenu ?? [];
    const menu = items().length ? menuPart.want() : undefined;
    if (menu && !hasMenu) menu.attachMenu(tools, items);
    hasMenu ||= !!menu;
    show(tools, menu);
  }

  function append(more: string, separator: string, threadId: string | undefined): void {
    chat.setDraft(({ text }) => ({ text: [text.trimEnd(), more].filter(Boolean).join(separator) }), threadId);
  }

  /** Files are read one by one, into the thread in which they were added. */
  function addFile(file: File, onRefusal: (reason: string) => void): void {
    const { threadId } = chat.snapshot;
    async function read(): Promise<void> {
      const refusal = await filesPart.load().then(
        ({ attach }) => attach(context, file, threadId),
        () => wording.get('attachmentUnreadableText', { name: file.name }),
      );
      if (readings.get(chat) === reading) readings.delete(chat);
      if (refusal) onRefusal(refusal);
    }
    const reading = Promise.resolve(readings.get(chat)).then(read);
    readings.set(chat, reading);
  }

  function addFiles(files: readonly File[]): void {
    clearProblems();
    for (const file of files) addFile(file, (reason) => problems.append(h('p', '', reason)));
  }

  /** What cannot go as a file goes in the box after all. */
  function addPaste(text: string): void {
    const { threadId } = chat.snapshot;
    const file = new File([text], wording.get('attachmentPastedTextName'), { type: 'text/plain' });
    addFile(file, () => append(text, '\n', threadId));
  }

  function submit(): void {
    const { threadId } = chat.snapshot;
    const reading = readings.get(chat);
    // A refusal should be seen before the message goes without that file.
    const mayGo = (): boolean => !problems.hasChildNodes() && threadId === chat.snapshot.threadId;
    if (reading) return void reading.then(() => mayGo() && submit());
    clearProblems();
    void chat.sendDraft();
  }

  wording.bind(field.input, () =>
    set(field.input, {
      placeholder: wording.get('chatInputPlaceholder'),
      'aria-label': wording.get('chatInputLabel'),
    }),
  );
  acceptDrops(dropZone, takesFiles, addFiles);
  acceptPastes(field.input, takesFiles, addFiles);
  acceptLongPastes(field.input, takesFiles, addPaste);
  offerVoice(context, voiceHost, (offered) => {
    voice = offered;
    stop.before(voice.start);
    controls.after(voice.bar);
  });
  picker.addEventListener('change', () => {
    addFiles([...picker.files!]);
    picker.value = '';
  });
  box.addEventListener(
    'click',
    ({ target }) => (target === box || target === controls) && field.input.focus(),
  );
  const drawing = chat.draft$.subscribe(drawDraft);
  drawing.add(() => slot.dispose());
  signal.addEventListener('abort', () => drawing.unsubscribe());

  return {
    element: part(
      'div',
      'footer',
      problems,
      box,
      slot.element,
      wording.text(disclaimer, 'chatDisclaimerText'),
    ),
    update(status) {
      const { composer, attachments } = context.props;
      show(box, !slot.mount('The composer', composer, { status, send: chat.send, stop: chat.stop }));
      show(add, takesFiles());
      drawTools();
      set(picker, { accept: (attachments && attachments.accept) || undefined });
      drawDraft();
    },
    focus() {
      const drawn = slot.element.querySelector('slot')?.assignedElements()[0];
      const input = box.hidden
        ? drawn?.querySelector<HTMLElement>('textarea, input, [contenteditable]')
        : field.input;
      input?.focus({ preventScroll: true });
      return !!input;
    },
    clearProblems,
    rest: () => voice?.cancel(),
  };
}
