import { isRecord } from '../json/values.js';
import type { ContentPart } from '../protocol/types.js';
import type { Draft, MessageContent } from './types.js';

export function filenameOf(content: ContentPart): string | undefined {
  const { metadata } = content as { readonly metadata?: unknown };
  return isRecord(metadata) && typeof metadata.filename === 'string' ? metadata.filename : undefined;
}

const isFile = (content: ContentPart): boolean => content.type !== 'text' || !!filenameOf(content);

/** What the user typed, and what they attached. */
export function splitContent(content: MessageContent): Draft {
  if (typeof content === 'string') return { text: content, files: [] };
  const typed = content.flatMap((each) => (each.type === 'text' && !isFile(each) ? each.text : []));
  return { text: typed.join('\n'), files: content.filter(isFile) };
}

/** The message that a draft makes. It has no length if there is nothing to send. */
export function joinContent({ text: untrimmed, files }: Draft): MessageContent {
  const text = untrimmed.trim();
  return files.length ? [...(text ? [{ type: 'text', text } as const] : []), ...files] : text;
}
