import type { ContentPart } from 'heddle';
import type { ChatSession } from '#binding';
import { DEFAULT_MAX_FILE_SIZE, type AttachmentOptions } from './attachments.js';
import { guessedEncodings } from './incoming-files.js';
import type { Label } from './labels.js';
import { readAttachment } from './read-file.js';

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

const formatSize = (bytes: number): string =>
  bytes < MIB ? `${+(bytes / 1024).toFixed(1)} kB` : `${Math.floor((bytes / MIB) * 10) / 10} MB`;

const encodedSize = (files: readonly ContentPart[]): number => new Blob([JSON.stringify(files)]).size;

/** Reads a file into a thread's draft, wherever the user is by then. If it is refused, this gives the reason. */
export async function attach(
  { chat, label }: { readonly chat: ChatSession; readonly label: Label },
  file: File,
  threadId: string,
  options: AttachmentOptions,
): Promise<string | undefined> {
  const { name } = file;
  let isAnotherUser = false;
  const watching = chat.home.drafts.identified$.subscribe((isAnother) => (isAnotherUser ||= isAnother));
  const result = await readAttachment(file, options).catch(() => ({ refused: 'unreadable' }) as const);
  watching.unsubscribe();
  if (isAnotherUser) return undefined;
  if ('refused' in result) {
    const limit = formatSize(options.maxFileSize ?? DEFAULT_MAX_FILE_SIZE);
    return label(REFUSALS[result.refused], { name, limit });
  }

  const { part, continuations = [], guessedEncoding } = result;
  if (guessedEncoding) guessedEncodings.set(part, guessedEncoding);
  let refusal: string | undefined;
  chat.setDraft(({ files: before }) => {
    const files = [...before, part, ...continuations];
    if (encodedSize(files) <= MAX_ENCODED_SIZE) return { files };
    // Base64 makes four bytes of three.
    const limit = formatSize(MAX_ENCODED_SIZE * 0.75);
    refusal = label(before.length ? 'attachmentTotalTooLargeText' : REFUSALS.size, { name, limit });
    return {};
  }, threadId);
  return refusal;
}
