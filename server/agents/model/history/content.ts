import type { FilePart, ImagePart, TextPart, ToolResultPart } from 'ai';
import type { ContentPart } from 'heddle';
import { isRecord } from '#basics';
import type { MessageOf } from '#protocol';
import type { Concessions } from '../provider-data.js';
import type { OpensUrl } from '../vendors/target.js';

export type InputPart = TextPart | ImagePart | FilePart;

type Media = Exclude<ContentPart, { type: 'text' }>;
type ToolOutput = ToolResultPart['output'];
type ToolContent = MessageOf<'tool'>['content'];

const DATA_URL = /^data:([^;,]*)[^,]*?(;base64)?,/;
const TEXT_TYPE = /^text\/|^application\/(.+\+)?(json|xml|yaml|x-yaml|javascript|sql)$/;
const USUAL_TYPE = { image: 'image/*', audio: 'audio/*', video: 'video/*', document: 'application/pdf' };

export const text = (value: string): TextPart => ({ type: 'text', text: value });

/** Names one attachment of a thread. */
export const attachmentKey = (messageId: string, index: number): string => `${messageId}/${index}`;

/** Keeps the two ends of a text that is longer than `most`. */
export function clip(value: string, most = Infinity): string {
  if (value.length <= most) return value;
  const half = Math.floor(most / 2);
  // Half of a surrogate pair is not valid JSON to a provider.
  const head = value.slice(0, half).replace(/[\ud800-\udbff]$/, '');
  const tail = value.slice(value.length - half).replace(/^[\udc00-\udfff]/, '');
  return `${head}\n[${value.length - 2 * half} characters are left out here, for lack of room]\n${tail}`;
}

/** The content of a user's message or a tool's result, less what the provider has refused. */
export function toInputParts(
  { id, content }: MessageOf<'user' | 'tool'>,
  { refused, clipped }: Concessions,
  opensUrl: OpensUrl,
): InputPart[] {
  const parts: readonly ContentPart[] =
    typeof content === 'string' ? [{ type: 'text', text: content }] : content;
  const most = clipped?.[id] && clipped[id] / parts.length;
  return parts.flatMap((original, index) => {
    const part = toModelPart(original, opensUrl);
    if (part.type === 'text') return part.text.trim() ? text(clip(part.text, most)) : [];
    const isLeftOut = most || refused?.includes(attachmentKey(id, index));
    return isLeftOut ? text(`[An attached ${labelOf(original as Media)} that you cannot open]`) : part;
  });
}

/** A URL is handed to the provider or mentioned as text. This server never fetches it. */
export function toModelPart(part: ContentPart, opensUrl: OpensUrl): InputPart {
  if (part.type === 'text') return text(part.text);
  const { source } = part;
  const label = labelOf(part);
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
    : { type: 'file', data, mediaType, filename: filenameOf(part) };
}

function labelOf(part: Media): string {
  const filename = filenameOf(part);
  return filename ? `${part.type} ${JSON.stringify(filename)}` : part.type;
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

/** A tool's result with its images and files in it, for the APIs that take that. */
export function toMixedOutput(parts: readonly InputPart[]): ToolOutput {
  const value = parts.map((part) => {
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
