// What every composer does, however it is drawn.
import { BehaviorSubject } from 'rxjs';
import type { Draft } from 'heddle';
import { messageOf, Part } from '#basics';
import { joinContent, type ChatSession } from '#binding';
import { listen, set } from '../dom.js';
import type { AttachmentOptions } from './attachments.js';
import { composerFocus } from './focus.js';
import { acceptLongPastes, acceptPastes } from './incoming-files.js';
import type { Label } from './labels.js';
import type { Command, Mentions } from './offers.js';

const readerPart = /* @__PURE__ */ new Part('the reader of files', () => import('./attach-file.js'));

/** By chat, since a view may go first: settles when each file that was added has been read or refused. */
const readings = /* @__PURE__ */ new WeakMap<ChatSession, Promise<void>>();

/** What an app may set about a composer. */
export interface ComposerOptions {
  /** What files the composer takes, or `false` for none. */
  readonly attachments?: AttachmentOptions | false;
  /** Nothing can be written or sent. Stop still works. */
  readonly composerDisabled?: boolean;
  /** Checks a draft before it goes. `false` keeps it in the composer, and so does a text, which is shown as the reason. */
  readonly beforeSend?: (draft: Draft) => boolean | string | void | Promise<boolean | string | void>;
  /** What `@` offers: a list, or a function of what has been typed after it. */
  readonly mentions?: Mentions;
  /** What `/` offers at the start of a message. */
  readonly commands?: readonly Command[];
}

export class ComposerState {
  /** Why a file, a recording or a message was refused. */
  readonly problems$ = new BehaviorSubject<readonly string[]>([]);
  #isChecking = false;

  constructor(
    readonly chat: ChatSession,
    readonly label: Label,
    readonly options: () => ComposerOptions,
  ) {}

  get takesFiles(): boolean {
    const { attachments, composerDisabled } = this.options();
    return attachments !== false && !composerDisabled;
  }

  get canSend(): boolean {
    const { text, files } = this.chat.draft;
    return !this.options().composerDisabled && (!!text.trim() || files.length > 0);
  }

  report(...problems: string[]): void {
    this.problems$.next(problems);
  }

  append(more: string, separator: string, threadId: string): void {
    this.chat.setDraft(
      ({ text }) => ({ text: [text.trimEnd(), more].filter(Boolean).join(separator) }),
      threadId,
    );
  }

  addFiles(files: readonly File[]): void {
    this.report();
    for (const file of files) this.#read(file, (reason) => this.report(...this.problems$.value, reason));
  }

  /** Gives a text box pasted files and long texts, and the focus when the app asks for that. */
  connectInput(input: HTMLElement, signal: AbortSignal): void {
    const { chat } = this;
    const isOn = (): boolean => this.takesFiles;
    acceptPastes(input, isOn, (files) => this.addFiles(files), signal);
    // What cannot go as a file goes in the box after all.
    const addPaste = (text: string, { threadId } = chat.snapshot): void => {
      const file = new File([text], this.label('attachmentPastedTextName'), { type: 'text/plain' });
      this.#read(file, () => this.append(text, '\n', threadId));
    };
    acceptLongPastes(input, isOn, addPaste, signal);
    composerFocus.set(chat, () => input.focus());
  }

  /** Makes the hidden input that asks for files, and gives the function that opens it. */
  createPicker(parent: Element, signal: AbortSignal): () => void {
    const picker = parent.appendChild(
      set(document.createElement('input'), { type: 'file', multiple: '', hidden: '' }),
    );
    listen(picker, 'change', () => {
      this.addFiles([...picker.files!]);
      picker.value = '';
    });
    signal.addEventListener('abort', () => picker.remove());
    return () => set(picker, { accept: (this.options().attachments || {}).accept }).click();
  }

  async submit(): Promise<void> {
    const { chat } = this;
    const { threadId } = chat.snapshot;
    // A refusal should be seen before the message goes without that file.
    while (readings.has(chat)) {
      await readings.get(chat);
      if (this.problems$.value.length || threadId !== chat.snapshot.threadId) return;
    }
    if (!this.canSend || this.#isChecking) return;
    this.report();
    const { draft } = chat;
    if (!this.options().beforeSend) return void chat.sendDraft();
    if (!(await this.#passes(draft)) || threadId !== chat.snapshot.threadId) return;
    // Only what was checked goes. What has been written since stays.
    const rest = ({ text, files }: Draft): Draft => ({
      text: text.startsWith(draft.text) ? text.slice(draft.text.length) : text,
      files: files.filter((file) => !draft.files.includes(file)),
    });
    chat.setDraft(rest);
    void chat.send(joinContent(draft));
  }

  async #passes(draft: Draft): Promise<boolean> {
    this.#isChecking = true;
    const verdict = await (async () => this.options().beforeSend!(draft))().catch(messageOf);
    this.#isChecking = false;
    if (typeof verdict === 'string') this.report(verdict);
    return verdict === undefined || verdict === true;
  }

  /** Files are read one by one, into the thread in which they were added. */
  #read(file: File, onRefusal: (reason: string) => void): void {
    const { chat } = this;
    const { threadId } = chat.snapshot;
    const read = async (): Promise<void> => {
      const refusal = await readerPart.load().then(
        ({ attach }) => attach(this, file, threadId, this.options().attachments || {}),
        () => this.label('attachmentUnreadableText', { name: file.name }),
      );
      if (readings.get(chat) === reading) readings.delete(chat);
      if (refusal) onRefusal(refusal);
    };
    const reading = Promise.resolve(readings.get(chat)).then(read);
    readings.set(chat, reading);
  }
}
