import type { ChatMessage, ChatSnapshot } from 'heddle';
import { textOf } from '#protocol';
import { changes, Keyed, part, set, show, write } from '../../dom.js';
import type { Row, ViewContext } from './context.js';

/** How many messages a thread opens with, and how many more are drawn each time the reader nears the top. */
const CHUNK = 16;

interface Entry extends Row {
  readonly hasChanged: ReturnType<typeof changes>;
}

export const isDrawn = ({ role }: ChatMessage): boolean =>
  role === 'user' || role === 'assistant' || role === 'reasoning' || role === 'activity';

/** A message as bare text, for as long as the part that draws messages is missing. */
function createPlainRow(): Row {
  const element = set(part('div', 'message plain'), { dir: 'auto' });
  return { element, update: (message) => write(element, textOf(message)), text: () => element.textContent };
}

/** The ids of the replies that end a turn. */
function turnEnds(messages: readonly ChatMessage[], isLastOpen: boolean): Set<string> {
  const ends = new Set<string>();
  let isTaken = isLastOpen;
  for (const { id, role, status } of messages.toReversed()) {
    if (role === 'user' && status !== 'queued') isTaken = false;
    else if (role === 'assistant' && !isTaken) isTaken = !!ends.add(id);
  }
  return ends;
}

/** The end of a conversation, and as much before it as the reader has asked for. */
export class MessageList {
  readonly element = part('div', 'messages');
  readonly earlier: HTMLButtonElement;
  readonly #rows = new Keyed<Entry>(this.element);
  /** The index of the first message that is drawn. */
  #from = 0;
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
    this.#from = Math.max(0, this.#from - CHUNK);
    this.update(this.context.chat.snapshot);
  }

  update({ threadId, messages, status, branches, feedback }: ChatSnapshot): void {
    const rows = this.context.rows();
    const createRow = (message: ChatMessage): Row => rows?.create(this.context, message) ?? createPlainRow();
    if (this.#mustStartOver(threadId, rows)) this.#rows.dispose();
    const count = this.#rows.items.size;
    const latest = Math.max(0, messages.length - CHUNK);
    // A history that arrives, even in front of a message that was sent while it loaded, opens at its end.
    const isContinued = messages
      .slice(this.#from, this.#from + 2 * CHUNK)
      .some(({ id }) => this.#rows.items.has(id));
    this.#from = isContinued ? Math.min(this.#from, latest) : latest;
    const drawn = messages.slice(this.#from).filter(isDrawn);
    const isBusy = status === 'running' || status === 'loading';
    const ends = turnEnds(drawn, isBusy || status === 'waiting');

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
    show(this.earlier, this.#from > 0);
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
