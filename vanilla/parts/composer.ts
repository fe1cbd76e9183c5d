import { merge, Subject, type Observable } from 'rxjs';
import type { ContentPart } from 'heddle';
import { Part } from '#basics';
import { filenameOf, type ChatSession } from '#binding';
import { guessedEncodings } from '../behaviour/incoming-files.js';
import { whenTranscribing } from '../behaviour/can-dictate.js';
import { ComposerState, type ComposerOptions } from '../behaviour/composer.js';
import type { Dictation, DictationPhase } from '../behaviour/dictation.js';
import { closeOnEscape, connectTextBox } from '../behaviour/keys.js';
import type { Label } from '../behaviour/labels.js';
import type { MenuOption, Triggers } from '../behaviour/triggers.js';
import { listen, set } from '../dom.js';
import { actionButton, buttonIn, focusSoon, keepDrawn, type Control, type Scope } from './control.js';

const dictationPart = /* @__PURE__ */ new Part('voice input', () => import('../behaviour/dictation.js'));
const triggersPart = /* @__PURE__ */ new Part(
  'mentions and commands',
  () => import('../behaviour/triggers.js'),
);

const NO_OPTIONS: readonly MenuOption[] = [];

export class PartsComposer extends ComposerState implements Scope {
  readonly changed$ = new Subject<void>();
  readonly changes$: Observable<unknown>;
  input?: HTMLTextAreaElement;
  pick?: () => void;
  dictation?: Dictation;
  triggers?: Triggers;

  constructor(chat: ChatSession, label: Label, options: () => ComposerOptions, outer$: Observable<unknown>) {
    super(chat, label, options);
    this.changes$ = merge(outer$, chat.draft$, this.problems$, this.changed$);
  }

  get phase(): DictationPhase {
    return this.dictation?.phase$.value ?? 'idle';
  }

  get isRunning(): boolean {
    return this.chat.snapshot.status === 'running';
  }

  /** The mentions or commands on offer now. */
  get menu(): readonly MenuOption[] {
    return this.triggers?.menu$.value.options ?? NO_OPTIONS;
  }
}

function offerDictation(composer: PartsComposer, form: HTMLElement, signal: AbortSignal): void {
  whenTranscribing(composer.chat, signal, (http) =>
    dictationPart.use(({ Dictation }) => {
      if (signal.aborted) return;
      const dictation = (composer.dictation = new Dictation(composer, http));
      keepDrawn(dictation.phase$, signal, () => composer.changed$.next());
      closeOnEscape(form, () => composer.phase !== 'idle' && dictation.cancel());
      signal.addEventListener('abort', () => dictation.cancel());
    }),
  );
}

export const COMPOSER_ROOT: Control<PartsComposer> = {
  look: ({ phase, options }) => ({
    attributes: {
      'data-voice': phase === 'idle' ? undefined : phase,
      'data-disabled': options().composerDisabled,
    },
  }),
  connect(composer, form, signal) {
    composer.pick = composer.createPicker(form, signal);
    listen(form, 'submit', (event) => (event.preventDefault(), composer.submit()), signal);
    offerDictation(composer, form, signal);
  },
};

export const COMPOSER_INPUT: Control<PartsComposer> = {
  look: ({ label, options }) => ({
    attributes: {
      rows: 1,
      'aria-label': label('chatInputLabel'),
      placeholder: label('chatInputPlaceholder'),
      disabled: options().composerDisabled,
    },
  }),
  connect(composer, element, signal) {
    const { chat } = composer;
    const input = (composer.input = element as HTMLTextAreaElement);
    let hasTriggers = false;
    composer.connectInput(input, signal);
    connectTextBox(input, () => void composer.submit(), signal);
    listen(input, 'input', () => chat.setDraft({ text: input.value }), signal);
    keepDrawn(composer.changes$, signal, () => {
      if (input.value !== chat.draft.text) input.value = chat.draft.text;
      // An empty box keeps the page's direction, for its placeholder.
      set(input, { dir: chat.draft.text ? 'auto' : undefined });
      const { mentions, commands } = composer.options();
      if (hasTriggers || !(hasTriggers = !!(mentions ?? commands))) return;
      triggersPart.use(({ Triggers }) => {
        if (signal.aborted) return;
        (composer.triggers = new Triggers(composer)).connect(input, signal);
        keepDrawn(composer.triggers.menu$, signal, () => composer.changed$.next());
      });
    });
  },
};

export type ComposerActionName =
  'send' | 'stop' | 'addFiles' | 'record' | 'finishRecording' | 'cancelRecording';

export const COMPOSER_ACTION = /* @__PURE__ */ actionButton<PartsComposer, ComposerActionName>({
  send: {
    look: ({ label, canSend, isRunning }) => ({
      label: label('chatInputSendButtonLabel'),
      disabled: !canSend,
      isAbsent: isRunning && !canSend,
    }),
    run: (composer) => composer.submit(),
  },
  stop: {
    look: ({ label, isRunning }) => ({ label: label('chatInputStopButtonLabel'), isAbsent: !isRunning }),
    run: ({ chat }) => chat.stop(),
  },
  addFiles: {
    look: ({ label, takesFiles, options }) => ({
      label: label('chatInputToolbarAddButtonLabel'),
      disabled: !takesFiles,
      isAbsent: options().attachments === false,
    }),
    run: ({ pick }) => pick?.(),
  },
  record: {
    look: ({ label, dictation, phase, options }) => ({
      label: label('chatInputToolbarStartTranscribeButtonLabel'),
      disabled: options().composerDisabled,
      isAbsent: !dictation || phase !== 'idle',
    }),
    async run({ dictation }, button) {
      const form = button.closest('form') ?? button.parentElement;
      await dictation?.begin();
      focusSoon(() => buttonIn(form, 'finishRecording'));
    },
  },
  finishRecording: {
    look: ({ label, phase }) => ({
      label: label('chatInputToolbarFinishTranscribeButtonLabel'),
      attributes: { 'aria-busy': String(phase === 'transcribing') },
      isAbsent: phase === 'idle',
    }),
    async run(composer) {
      await composer.dictation?.finish();
      if (composer.phase === 'idle') composer.input?.focus();
    },
  },
  cancelRecording: {
    look: ({ label, phase }) => ({
      label: label('chatInputToolbarCancelTranscribeButtonLabel'),
      isAbsent: phase === 'idle',
    }),
    run: ({ dictation }) => dictation?.cancel(),
  },
});

export const COMPOSER_PROBLEMS: Control<PartsComposer> = {
  look: ({ problems$: { value } }) => ({
    text: value.join(' '),
    isAbsent: !value.length,
    attributes: { role: 'alert' },
  }),
};

export const COMPOSER_FILE: Control<PartsComposer, ContentPart> = {
  look({ label }, file) {
    const name = filenameOf(file) ?? label('attachmentUnnamedLabel');
    const encoding = guessedEncodings.get(file);
    return {
      text: encoding ? `${name} (${label('attachmentEncodingText', { encoding })})` : name,
      attributes: {
        type: 'button',
        'aria-label': label('attachmentRemoveLabel', { name }),
        'data-type': file.type,
      },
    };
  },
  click: ({ chat }, file) => chat.setDraft(({ files }) => ({ files: files.filter((each) => each !== file) })),
};

export const COMPOSER_MENU: Control<PartsComposer> = {
  look: ({ label, triggers, menu }) => ({
    isAbsent: !menu.length,
    attributes: { id: triggers?.id, role: 'listbox', 'aria-label': label('chatSuggestionsLabel') },
  }),
  // The focus stays in the text box.
  connect: (_, element, signal) => listen(element, 'mousedown', (event) => event.preventDefault(), signal),
};

export const COMPOSER_OPTION: Control<PartsComposer, MenuOption> = {
  look({ triggers, menu }, { id, kind, name }) {
    const isActive = menu[triggers!.menu$.value.active]?.id === id;
    return {
      text: (kind === 'mention' ? '@' : '/') + name,
      attributes: {
        id,
        role: 'option',
        'aria-selected': String(isActive),
        'data-active': isActive,
        'data-kind': kind,
      },
    };
  },
  click: ({ triggers }, option) => triggers!.choose(option),
  connect(composer, element, signal) {
    const activate = (): void =>
      composer.triggers!.activate(composer.menu.findIndex(({ id }) => id === element.id));
    listen(element, 'pointermove', activate, signal);
  },
};
