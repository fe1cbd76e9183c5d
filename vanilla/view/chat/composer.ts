import type { ChatStatus } from 'heddle';
import { Part } from '#basics';
import { whenTranscribing } from '../../behaviour/can-dictate.js';
import { ComposerState } from '../../behaviour/composer.js';
import { composerFocus } from '../../behaviour/focus.js';
import { acceptDrops } from '../../behaviour/incoming-files.js';
import { h, part, set, show } from '../../dom.js';
import { createField } from '../field.js';
import type { MenuItem } from '../menu.js';
import type { ViewContext } from './context.js';
import { filesPart } from './files-part.js';
import { Slot } from '../../behaviour/outlets.js';
import type { Voice } from './voice.js';

export const menuPart = /* @__PURE__ */ new Part('the tools menu', () => import('../menu.js'));
export const voicePart = /* @__PURE__ */ new Part('voice input', () => import('./voice.js'));
export const triggersPart = /* @__PURE__ */ new Part('mentions and commands', () => import('./triggers.js'));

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
  const state = new ComposerState(
    chat,
    (key, values) => wording.get(key, values),
    () => context.props,
  );
  const submit = (): void => void state.submit();
  const slot = new Slot(context.outlets);
  const problems = set(part('div', 'problems'), { role: 'alert' });
  const field = createField(submit, (text) => chat.setDraft({ text }));
  const tray = h('div', 'attachments');
  const add = wording.iconButton('chatInputToolbarAddButtonLabel', 'add', () => pick());
  const tools = wording.textButton('chatInputToolbarToolsButtonLabel', undefined, 'quiet', 'tools');
  const send = wording.iconButton('chatInputSendButtonLabel', 'send', submit, 'primary send');
  const stop = wording.iconButton('chatInputStopButtonLabel', 'stop', () => chat.stop(), 'primary stop');
  const controls = h('div', 'controls', add, tools, h('span', 'spacer'), stop, send);
  const box = part('div', 'composer', tray, field.element, controls);
  const pick = state.createPicker(box, signal);
  const disclaimer = wording.text(part('p', 'disclaimer'), 'chatDisclaimerText');
  let hasMenu = false;
  let triggers: HTMLElement | undefined;
  let drawTray: (() => void) | undefined;
  let voice: Voice | undefined;

  function drawDraft(): void {
    const { text, files } = chat.draft;
    const isRunning = chat.snapshot.status === 'running';
    field.setValue(text);
    if (files.length) drawTray ??= filesPart.want()?.createTray(context, tray);
    drawTray?.();
    show(tray, files.length);
    send.disabled = !state.canSend;
    show(stop, isRunning);
    show(send, !isRunning || !send.disabled);
  }

  function drawMenus(): void {
    const items = (): readonly MenuItem[] => context.props.toolsMenu ?? [];
    const menu = items().length ? menuPart.want() : undefined;
    if (menu && !hasMenu) menu.attachMenu(tools, items);
    hasMenu ||= !!menu;
    show(tools, menu);
    if (context.props.mentions || context.props.commands)
      triggers ??= triggersPart.want()?.attachTriggers(context, state, field.input, box);
  }

  function onDictating(isActive: boolean): void {
    show(controls, !isActive);
    if (!isActive) field.input.focus();
  }

  function focus(): boolean {
    const drawn = slot.element.querySelector('slot')?.assignedElements()[0];
    const input = box.hidden
      ? drawn?.querySelector<HTMLElement>('textarea, input, [contenteditable]')
      : field.input;
    input?.focus({ preventScroll: true });
    return !!input?.matches(':focus');
  }

  wording.bind(field.input, () =>
    set(field.input, {
      placeholder: wording.get('chatInputPlaceholder'),
      'aria-label': wording.get('chatInputLabel'),
    }),
  );
  acceptDrops(
    dropZone,
    () => state.takesFiles && !context.props.composer,
    (files) => state.addFiles(files),
  );
  state.connectInput(field.input, signal);
  composerFocus.set(chat, focus);
  whenTranscribing(chat, signal, (http) =>
    voicePart.use(({ createVoice }) => {
      if (signal.aborted) return;
      voice = createVoice(context, state, http, onDictating);
      voice.start.disabled = field.input.disabled;
      stop.before(voice.start);
      controls.after(voice.bar);
    }),
  );
  box.addEventListener(
    'click',
    ({ target }) => (target === box || target === controls) && field.input.focus(),
  );
  const drawing = chat.draft$.subscribe(drawDraft);
  drawing.add(
    state.problems$.subscribe((all) => problems.replaceChildren(...all.map((each) => h('p', '', each)))),
  );
  drawing.add(() => slot.dispose());
  signal.addEventListener('abort', () => drawing.unsubscribe());

  return {
    element: part('div', 'footer', problems, box, slot.element, disclaimer),
    update(status) {
      const { composer, attachments, composerDisabled = false } = context.props;
      show(box, !slot.mount('The composer', composer, { status, send: chat.send, stop: chat.stop }));
      show(add, attachments !== false);
      for (const control of [field.input, add, voice?.start])
        control?.toggleAttribute('disabled', composerDisabled);
      set(box.querySelector('[type=file]')!, { accept: (attachments || {}).accept });
      drawMenus();
      drawDraft();
    },
    focus,
    clearProblems: () => state.report(),
    rest: () => voice?.cancel(),
  };
}
