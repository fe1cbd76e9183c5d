import { isRecord } from '../json/values.js';

/** A page or a document that a reply draws on. */
export interface MessageSource {
  /** Always `http:` or `https:`. A document that the model was given has none. */
  readonly url?: string;
  readonly title?: string;
  readonly filename?: string;
  readonly mediaType?: string;
}

/** An image or another file that the model made. */
export interface MessageFile {
  /** A `data:` URL that holds the file, or an `http:` or `https:` URL that leads to it. */
  readonly url: string;
  readonly mediaType: string;
  readonly filename?: string;
}

export interface Attachments {
  /** What the reply draws on, such as the pages of a web search. Absent if there is nothing. */
  readonly sources?: readonly MessageSource[];
  /** What the model made, such as an image. Absent if there is nothing. */
  readonly files?: readonly MessageFile[];
}

/** AG-UI has no fields for a reply's sources and files, so they travel in its metadata. */
export const attachmentsMetadata = (attachments: Attachments): Record<string, unknown> => ({
  heddle: attachments,
});

/** Any agent can write metadata, so what is malformed, or unsafe as a link, is left out. */
export function attachmentsOf({ metadata }: { readonly metadata?: Record<string, unknown> }): Attachments {
  const own = metadata?.heddle;
  if (!isRecord(own)) return {};
  // A source keeps its place without its link, since a reply cites by number. Those at the end need not.
  const all = listOf(own.sources).map(({ url, ...named }): MessageSource => {
    if (/^https?:/i.test(url ?? '')) return { url, ...named };
    return named.title || named.filename || !url ? named : {};
  });
  const sources = all.slice(0, all.findLastIndex((each) => Object.keys(each).length) + 1);
  const files = listOf(own.files).filter(
    (file): file is MessageFile => !!file.mediaType && /^(data|https?):/i.test(file.url ?? ''),
  );
  return { ...(sources.length > 0 && { sources }), ...(files.length > 0 && { files }) };
}

/** The records in a list, with only their text fields. */
const listOf = (value: unknown): MessageSource[] =>
  (Array.isArray(value) ? value : [])
    .filter(isRecord)
    .map((each) => Object.fromEntries(Object.entries(each).filter(([, field]) => typeof field === 'string')));
