import type { ContentPart } from 'heddle';
import { Part } from '#basics';
import { DEFAULT_MAX_FILE_SIZE } from '../../behaviour/attachments.js';
import { h, show } from '../../dom.js';
import type { ViewContext } from './context.js';
import { fileChip } from './files.js';

const readerPart = /* @__PURE__ */ new Part(
  'the reader of files',
  () => import('../../behaviour/read-file.js'),
);

const MIB = 1 << 20;
/** A runtime takes 16 MiB in a request. This leaves one for the text, the tools and the state. */
const MAX_ENCODED_SIZE = 15 * MIB;

const REFUSALS = {
  size: 'attachmentTooLargeText',
  type: 'attachmentWrongTypeText',
  empty: 'attachmentEmptyText',
  unreadable: 'attachmentUnreadableText',
} as const;

const formatSize = (bytes: number): string =>
  bytes < MIB ? `${+(bytes / 1024).toFixed(1)} kB` : `${Math.floor((bytes / MIB) * 10) / 10} MB`;

/** The files that the next message will carry. */
export class Tray {
  readonly element = show(h('div', 'attachments'), false);
  /** Settles once every file that was added has been read or refused. Absent when none is being read. */
  reading?: Promise<void>;
  readonly #files = new Map<ContentPart, number>();

  constructor(
    private readonly context: ViewContext,
    private readonly onChange: () => void,
    private readonly onRefusal: (message: string) => void,
  ) {}

  get isEmpty(): boolean {
    return !this.#files.size;
  }

  add(files: readonly File[]): void {
    const reading = files
      .reduce((before, file) => before.then(() => this.#read(file)), this.reading ?? Promise.resolve())
      .finally(() => reading === this.reading && (this.reading = undefined));
    this.reading = reading;
  }

  take(): ContentPart[] {
    const parts = [...this.#files.keys()];
    this.#files.clear();
    this.element.replaceChildren();
    this.#changed();
    return parts;
  }

  async #read(file: File): Promise<void> {
    const { wording, props } = this.context;
    const options = props.attachments || {};
    const { name } = file;
    const reader = await readerPart.load().catch(() => undefined);
    const result = (await reader?.readAttachment(file, options)) ?? { refused: 'unreadable' };
    if ('refused' in result) {
      const limit = formatSize(options.maxFileSize ?? DEFAULT_MAX_FILE_SIZE);
      return this.onRefusal(wording.get(REFUSALS[result.refused], { name, limit }));
    }
    const { part, guessedEncoding: encoding } = result;
    const size = new Blob([JSON.stringify(part)]).size;
    if ([...this.#files.values()].reduce((sum, each) => sum + each, size) > MAX_ENCODED_SIZE) {
      // Base64 makes four bytes of three.
      const limit = formatSize(MAX_ENCODED_SIZE * 0.75);
      return this.onRefusal(
        wording.get(this.isEmpty ? REFUSALS.size : 'attachmentTotalTooLargeText', { name, limit }),
      );
    }
    const detail = encoding ? wording.text(h('small'), 'attachmentEncodingText', { encoding }) : undefined;
    const chip = fileChip(wording, part, detail);
    const remove = wording.iconButton('attachmentRemoveLabel', 'close', () => {
      this.#files.delete(part);
      chip.remove();
      this.#changed();
    });
    chip.append(wording.name(remove, 'attachmentRemoveLabel', { name }));
    this.#files.set(part, size);
    this.element.append(chip);
    this.#changed();
  }

  #changed(): void {
    show(this.element, this.#files.size);
    this.onChange();
  }
}
