// All that shows files. It loads with the first one.
import type { ContentPart } from 'heddle';
import { memo, Part } from '#basics';
import { filenameOf } from '#binding';
import { DEFAULT_MAX_FILE_SIZE } from '../../behaviour/attachments.js';
import { arrange, h } from '../../dom.js';
import type { ViewContext } from './context.js';
import { fileChip } from './files.js';

export { default as STYLES } from './files.css?raw';
export { fileChip };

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
  encoding: 'attachmentUnknownEncodingText',
} as const;

const guessedEncodings = /* @__PURE__ */ new WeakMap<ContentPart, string>();

const formatSize = (bytes: number): string =>
  bytes < MIB ? `${+(bytes / 1024).toFixed(1)} kB` : `${Math.floor((bytes / MIB) * 10) / 10} MB`;

const encodedSize = (files: readonly ContentPart[]): number => new Blob([JSON.stringify(files)]).size;

/** Reads a file into a thread's draft, wherever the user is by then. If it is refused, this gives the reason. */
export async function attach(
  context: ViewContext,
  file: File,
  threadId: string,
): Promise<string | undefined> {
  const { chat, wording, props } = context;
  const options = props.attachments || {};
  const { name } = file;
  let isAnotherUser = false;
  const watching = chat.home.drafts.identified$.subscribe((isAnother) => (isAnotherUser ||= isAnother));
  const result = await readerPart
    .load()
    .then(({ readAttachment }) => readAttachment(file, options))
    .catch(() => ({ refused: 'unreadable' }) as const);
  watching.unsubscribe();
  if (isAnotherUser) return undefined;
  if ('refused' in result) {
    const limit = formatSize(options.maxFileSize ?? DEFAULT_MAX_FILE_SIZE);
    return wording.get(REFUSALS[result.refused], { name, limit });
  }

  const { part, continuations = [], guessedEncoding } = result;
  if (guessedEncoding) guessedEncodings.set(part, guessedEncoding);
  let refusal: string | undefined;
  chat.setDraft(({ files: before }) => {
    const files = [...before, part, ...continuations];
    if (encodedSize(files) <= MAX_ENCODED_SIZE) return { files };
    // Base64 makes four bytes of three.
    const limit = formatSize(MAX_ENCODED_SIZE * 0.75);
    refusal = wording.get(before.length ? 'attachmentTotalTooLargeText' : REFUSALS.size, { name, limit });
    return {};
  }, threadId);
  return refusal;
}

/** Gives the function that shows a draft's files in `element`, each with a button that takes it out. */
export function createTray({ chat, wording }: ViewContext, element: HTMLElement): () => void {
  const chipOf = memo((file: ContentPart) => {
    const encoding = guessedEncodings.get(file);
    const detail = encoding ? wording.text(h('small'), 'attachmentEncodingText', { encoding }) : undefined;
    const chip = fileChip(wording, file, detail);
    const remove = wording.iconButton('attachmentRemoveLabel', 'close', () =>
      chat.setDraft(({ files }) => ({ files: files.filter((each) => each !== file) })),
    );
    const name = filenameOf(file) ?? wording.get('attachmentUnnamedLabel');
    chip.append(wording.name(remove, 'attachmentRemoveLabel', { name }));
    return chip;
  });
  return () => arrange(element, [...new Set(chat.draft.files)].map(chipOf));
}
