import { isRecord } from '../json/values.js';
import { json, listOf, words, type Field } from './fields.js';
import type { ContentPart, Message } from './types.js';

const MEDIA = ['image', 'audio', 'video'] as const;

const isText = (value: unknown): value is string => typeof value === 'string' && value !== '';

function hasSource({ source }: Record<string, unknown>): boolean {
  if (!isRecord(source) || !isText(source.value)) return false;
  return source.type === 'data' ? isText(source.mimeType) : source.type === 'url' || source.type === 'file';
}

/** Media that is described by loose fields: AG-UI's older `binary`, MCP's blocks and OpenAI's `image_url`. */
function looseMedia(part: Record<string, unknown>): ContentPart | undefined {
  const link = isRecord(part.image_url) ? part.image_url.url : (part.image_url ?? part.url);
  const [, inlineType, inlineData] = (isText(link) && /^data:([^;,]+);base64,(.*)$/s.exec(link)) || [];
  const mimeType = [part.mimeType, part.mime_type, inlineType].find(isText);
  const data = [part.data, inlineData].find(isText);
  const typed = mimeType ? { mimeType } : {};
  const source = data
    ? { type: 'data', value: data, mimeType: mimeType ?? 'application/octet-stream' }
    : isText(link)
      ? { type: 'url', value: link, ...typed }
      : isText(part.id) && { type: 'file', value: part.id, ...typed };
  if (!source) return undefined;
  const named = mimeType ?? String(part.type);
  const type = MEDIA.find((each) => named.startsWith(each)) ?? 'document';
  return {
    type,
    source,
    ...(isText(part.filename) && { metadata: { filename: part.filename } }),
  } as ContentPart;
}

function readPart(part: unknown): unknown {
  if (typeof part === 'string') return { type: 'text', text: part };
  if (!isRecord(part)) return undefined;
  if (part.type === 'text') return typeof part.text === 'string' ? part : undefined;
  const isMedia = [...MEDIA, 'document'].includes(part.type as string);
  if (isMedia && hasSource(part)) return part;
  return isMedia || part.type === 'binary' || part.type === 'image_url' ? looseMedia(part) : undefined;
}

const parts = listOf(readPart);

/** What a user said. A list is a list of parts, and those of an unknown kind are left out. */
export const userContent: Field = (value, place) => {
  if (!Array.isArray(value))
    return (readPart(value) && isRecord(value) && parts([value], place)) || words(value, place);
  const known = parts(value, place) as unknown[];
  return known.length ? known : '';
};

/** What a tool gave. Its lists are often plain data, which stays whole as JSON. */
export const toolContent: Field = (value, place) => {
  const isParts =
    Array.isArray(value) &&
    value.every((part) => isRecord(part) && isText(part.type)) &&
    value.some((part) => (part.type === 'text' || 'source' in part || 'mimeType' in part) && readPart(part));
  return isParts ? parts(value, place) : json(value, place);
};

/** Gives a message's `binary` parts the form that AG-UI 1.0 has for them. */
export function withTypedMedia<Given>(message: Given): Given {
  if (!isRecord(message) || !Array.isArray(message.content)) return message;
  const upgrade = (part: unknown): unknown =>
    (isRecord(part) && part.type === 'binary' && looseMedia(part)) || part;
  return { ...message, content: message.content.map(upgrade) } as Message as Given;
}
