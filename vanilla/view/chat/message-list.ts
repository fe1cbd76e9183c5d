import type { ChatMessage, ChatSnapshot } from 'heddle';
import { textOf } from '#protocol';
import { CHUNK, MessageWindow } from '../../behaviour/message-window.js';
import { changes, Keyed, part, set, show, write } from '../../dom.js';
import type { Row, ViewContext } from './context.js';

interface Entry extends Row {
  readonly hasChanged: ReturnType<typeof changes>;
}

/** A message as bare text, for as long as the part that draws messages is missing. */
function createPlainRow(): Row {
  const element = set(part('div', 'message plain'), { dir: 'auto' });
  return { element, update: (message) => write(element, textOf(message)), text: () => element.textContent };
}

/** The end of a conversation, and as much before it as the reader has asked for. */
export class MessageList {
  readonly element = part('div', 'messages');
  readonly earlier: HTMLButtonElement;
  readonly #rows = new Keyed<Entry>(this.element);
  #window = new MessageWindow();
  #revision = 0;
  readonly #mustStartOver = changes();
  #resting?: ReturnType<typeof setTimeout>;

  constructor(private readonly context: ViewContext) {
    this.earlier = context.wording.textButton('chatShowEarlierLabel', undefined, 'quiet earlier');
  }

  /** What the message with this id says, if it is on screen. */
  textOf(id: string): string {
    return this.#rows.items.get(id)?.text?.() ?? '';
  }

  /** Has the next update redraw every row, for a change that is not in the snapshot. */
  invalidate(): void {
    this.#revision++;
  }

  showEarlier(): void {
    this.#window.showEarlier();
    this.update(this.context.chat.snapshot);
  }

  update(snapshot: ChatSnapshot): void {
    const { threadId, status, branches, feedback } = snapshot;
    const rows = this.context.rows();
    const createRow = (message: ChatMessage): Row => rows?.create(this.context, message) ?? createPlainRow();
    if (this.#mustStartOver(threadId, rows)) {
      this.#rows.dispose();
      this.#window = new MessageWindow();
    }
    const count = this.#rows.items.size;
    const { drawn, ends } = this.#window.take(snapshot);
    const isBusy = status === 'running' || status === 'loading';

    this.#rows.update(
      drawn,
      ({ id }) => id,
      (message, row = { ...createRow(message), hasChanged: changes() }) => {
        const [endsTurn, branch] = [ends.has(message.id), branches.get(message.id)];
        if (row.hasChanged(message, endsTurn, isBusy, branch, feedback.get(message.id), this.#revision))
          row.update(message, { endsTurn, isBusy, branch });
        return row;
      },
    );
    show(this.earlier, this.#window.hasEarlier);
    if (this.#rows.items.size > Math.max(count, CHUNK)) this.#rest();
  }

  /** Lets the browser skip old rows while they are off screen. They are laid out first, so that their heights hold. */
  #rest(): void {
    clearTimeout(this.#resting);
    this.#resting = setTimeout(() => {
      for (const row of [...this.element.children].slice(0, -CHUNK)) row.classList.add('resting');
    }, 100);
  }

  dispose(): void {
    clearTimeout(this.#resting);
    this.#rows.dispose();
  }
}
