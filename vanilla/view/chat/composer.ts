import type { ChatStatus } from 'heddle';
import { Part } from '#basics';
import { DEFAULT_ACCEPT } from '../../behaviour/attachments.js';
import { acceptDrops, acceptPastes } from '../../behaviour/incoming-files.js';
import { h, part, set, show } from '../../dom.js';
import { createField } from '../field.js';
import type { MenuItem } from '../menu.js';
import type { ViewContext } from './context.js';
import { joinContent } from './files.js';
import { Slot } from './outlets.js';
import { Tray } from './tray.js';
import { offerVoice } from './voice-offer.js';
import type { Voice, VoiceHost } from './voice.js';

const menuPart = /* @__PURE__ */ new Part('the tools menu', () => import('../menu.js'));

export interface Composer {
  readonly element: HTMLElement;
  update(status: ChatStatus): void;
  /** Says whether there was a text box to focus. */
  focus(): boolean;
  /** Releases the microphone, for a chat that is going out of sight. */
  rest(): void;
}

/** @param dropZone Where files may be dropped. */
export function createComposer(context: ViewContext, dropZone: HTMLElement): Composer {
  const { chat, wording, signal } = context;
  const slot = new Slot(context.outlets);
  const problems = set(part('div', 'problems'), { role: 'alert' });
  const complain = (message: string): void => problems.append(h('p', '', message));
  const field = createField(submit, drawButtons);
  const tray = new Tray(context, drawButtons, complain);
  const picker = show(set(h('input'), { type: 'file', multiple: '' }), false);
  const add = wording.iconButton('chatInputToolbarAddButtonLabel', 'add', () => picker.click());
  const tools = wording.textButton('chatInputToolbarToolsButtonLabel', undefined, 'quiet', 'tools');
  const send = wording.iconButton('chatInputSendButtonLabel', 'send', submit, 'primary send');
  const stop = wording.iconButton('chatInputStopButtonLabel', 'stop', () => chat.stop(), 'primary stop');
  let hasMenu = false;
  let voice: Voice | undefined;
  const voiceHost: VoiceHost = {
    onActive(isActive) {
      problems.replaceChildren();
      show(controls, !isActive);
      if (!isActive) field.input.focus();
    },
    onText: (text) => field.setValue([field.input.value.trimEnd(), text.trim()].filter(Boolean).join(' ')),
    onProblem: (message) => problems.replaceChildren(h('p', '', message)),
  };
  const controls = h('div', 'controls', add, tools, h('span', 'spacer'), stop, send);
  const box = part('div', 'composer', tray.element, field.element, controls, picker);
  const disclaimer = part('p', 'disclaimer');
  const takesFiles = (): boolean => context.props.attachments !== false && !context.props.composer;

  function drawButtons(): void {
    const isRunning = chat.snapshot.status === 'running';
    send.disabled = !field.input.value.trim() && tray.isEmpty;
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

  function addFiles(files: readonly File[]): void {
    problems.replaceChildren();
    tray.add(files);
  }

  function submit(): void {
    // A refusal should be seen before the message goes without that file.
    if (tray.reading) return void tray.reading.then(() => problems.hasChildNodes() || submit());
    const content = joinContent(field.input.value.trim(), tray.take());
    if (!content.length) return;
    field.setValue('');
    problems.replaceChildren();
    void chat.send(content);
  }

  wording.bind(field.input, () =>
    set(field.input, {
      placeholder: wording.get('chatInputPlaceholder'),
      'aria-label': wording.get('chatInputLabel'),
    }),
  );
  acceptDrops(dropZone, takesFiles, addFiles);
  acceptPastes(field.input, takesFiles, addFiles);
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
  signal.addEventListener('abort', () => slot.dispose());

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
      set(picker, { accept: (attachments && attachments.accept) || DEFAULT_ACCEPT });
      drawButtons();
    },
    focus() {
      const drawn = slot.element.querySelector('slot')?.assignedElements()[0];
      const input = box.hidden
        ? drawn?.querySelector<HTMLElement>('textarea, input, [contenteditable]')
        : field.input;
      input?.focus({ preventScroll: true });
      return !!input;
    },
    rest: () => voice?.cancel(),
  };
}
