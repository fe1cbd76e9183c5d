import type { FilePart, ImagePart, ModelMessage, TextPart, ToolResultPart } from 'ai';
import type { ContentPart } from 'heddle';
import { isRecord, type MessageOf } from '#core';
import type { OpensUrl } from './vendors.js';

type Media = Exclude<ContentPart, { type: 'text' }>;
type ToolOutput = ToolResultPart['output'];
type ToolContent = MessageOf<'tool'>['content'];

const DATA_URL = /^data:([^;,]*)[^,]*?(;base64)?,/;
const TEXT_TYPE = /^text\/|^application\/(.+\+)?(json|xml|yaml|x-yaml|javascript|sql)$/;
const USUAL_TYPE = { image: 'image/*', audio: 'audio/*', video: 'video/*', document: 'application/pdf' };

const text = (value: string): TextPart => ({ type: 'text', text: value });

/** A URL is handed to the provider or mentioned as text. This server never fetches it. */
export function toModelPart(part: ContentPart, opensUrl: OpensUrl): TextPart | ImagePart | FilePart {
  if (part.type === 'text') return text(part.text);
  const { source } = part;
  const filename = filenameOf(part);
  const label = filename ? `${part.type} ${JSON.stringify(filename)}` : part.type;
  // A file id would let one user read what another uploaded under the server's key.
  if (source.type === 'file') return text(`[An attached ${label} that you cannot open]`);

  const inline = inlineData(source);
  const mediaType = (inline?.mediaType || source.mimeType || USUAL_TYPE[part.type])
    .replace(/;.*/, '')
    .toLowerCase();
  if (inline && TEXT_TYPE.test(mediaType)) return text(`[Attached ${label}]\n${inline.bytes.toString()}`);

  const isLink = /^https?:/.test(source.value) && URL.canParse(source.value);
  const data = inline?.bytes ?? (isLink && opensUrl(source.value, mediaType) && new URL(source.value));
  if (!data) return text(`[An attached ${label} that you cannot open: ${source.value}]`);
  return part.type === 'image'
    ? { type: 'image', image: data, mediaType }
    : { type: 'file', data, mediaType, filename };
}

function filenameOf({ metadata }: Media): string | undefined {
  const name = isRecord(metadata) ? (metadata.filename ?? metadata.name) : undefined;
  return typeof name === 'string' ? name : undefined;
}

/** Always bytes, because the AI SDK takes any string that looks like a URL for one. */
function inlineData({ type, value }: Media['source']): { bytes: Buffer; mediaType?: string } | undefined {
  const header = DATA_URL.exec(value.slice(0, 256));
  if (!header) return type === 'data' ? { bytes: Buffer.from(value, 'base64') } : undefined;
  const body = value.slice(header[0].length);
  return { bytes: header[2] ? Buffer.from(body, 'base64') : percentDecode(body), mediaType: header[1] };
}

function percentDecode(body: string): Buffer {
  try {
    return Buffer.from(decodeURIComponent(body));
  } catch {
    return Buffer.from(body);
  }
}

export function toModelOutput({ content, error }: MessageOf<'tool'>): ToolOutput {
  if (error) return { type: 'error-text', value: error };
  if (typeof content === 'string') return { type: 'text', value: content };
  const value = content.map((original) => {
    const part = toModelPart(original, () => false);
    if (part.type === 'text') return part;
    const data = ((part.type === 'image' ? part.image : part.data) as Buffer).toString('base64');
    return { type: `${part.type}-data` as const, data, mediaType: part.mediaType! };
  });
  return { type: 'content', value };
}

export const stringifyResult = (result: unknown): string =>
  typeof result === 'string' ? result : JSON.stringify(result ?? null);

/** Version 7 of the AI SDK wraps a file's data, which may then be bytes, or a URL and no data at all. */
function base64Of(file: unknown): string | undefined {
  const data = isRecord(file) ? file.data : file;
  return typeof data === 'string'
    ? data
    : data
      ? Buffer.from(data as Uint8Array).toString('base64')
      : undefined;
}

/** What an AI SDK tool's `toModelOutput` gave, as the content of a tool message. */
export function fromModelOutput(output: ToolOutput): ToolContent {
  if (output.type !== 'content') return stringifyResult('value' in output ? output.value : output);
  const parts = output.value.map((part): ContentPart => {
    const value = 'data' in part && base64Of(part.data);
    if (!value) return { type: 'text', text: part.type === 'text' ? part.text : JSON.stringify(part) };
    const source = { type: 'data', value, mimeType: part.mediaType } as const;
    return { type: part.mediaType.startsWith('image') ? 'image' : 'document', source };
  });
  return parts.every((part) => part.type === 'text') ? parts.map((part) => part.text).join('\n') : parts;
}

/**
 * If `error` is a provider's refusal of an attachment, the messages with a note in its place. AG-UI forbids
 * failing a run for one, and it would fail each later run of the thread too.
 */
export function withoutRefusedMedia(
  messages: readonly ModelMessage[],
  error: unknown,
): ModelMessage[] | undefined {
  if (!isRecord(error) || error.name !== 'AI_UnsupportedFunctionalityError') return undefined;
  const parts = messages.flatMap(({ role, content }) =>
    role === 'user' && Array.isArray(content) ? content : [],
  );
  const media = parts.filter((part) => part.type === 'image' || part.type === 'file');
  const named = media.filter(({ mediaType }) => String(error.message).includes(mediaType!));
  const refused = new Set<unknown>(named.length ? named : media);
  if (!refused.size) return undefined;
  const note = text('[An attachment that you cannot open]');
  return messages.map((message) =>
    message.role === 'user' && Array.isArray(message.content)
      ? { ...message, content: message.content.map((part) => (refused.has(part) ? note : part)) }
      : message,
  );
}
