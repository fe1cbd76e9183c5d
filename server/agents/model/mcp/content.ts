import type { CallToolResult, ContentBlock, Tool } from '@modelcontextprotocol/client';
import type { ContentPart } from 'heddle';
import type { MessageOf } from '#protocol';
import { resourceUriOf } from './metadata.js';

const text = (value: string): ContentPart => ({ type: 'text', text: value });

function file(value: string, mimeType = 'application/octet-stream'): ContentPart {
  const type = (['image', 'audio'] as const).find((kind) => mimeType.startsWith(`${kind}/`)) ?? 'document';
  return { type, source: { type: 'data', value, mimeType } };
}

function partOf(block: ContentBlock): ContentPart {
  switch (block.type) {
    case 'text':
      return text(block.text);
    case 'image':
    case 'audio':
      return file(block.data, block.mimeType);
    case 'resource_link':
      return text(`[A link to ${JSON.stringify(block.name)}: ${block.uri}]`);
    case 'resource': {
      const { resource } = block;
      return 'text' in resource ? text(resource.text) : file(resource.blob, resource.mimeType);
    }
  }
}

/** What the model reads of a result. `structuredContent` is for the app, unless there is neither an app nor content. */
export function contentOf(tool: Tool, result: CallToolResult): MessageOf<'tool'>['content'] {
  const parts = (result.content ?? []).map(partOf);
  if (parts.some(({ type }) => type !== 'text')) return parts;
  const words = parts.map((part) => (part.type === 'text' ? part.text : '')).join('\n');
  if (words) return words;
  if (result.isError) return 'The tool failed.';
  if (resourceUriOf(tool)) return 'The user is shown the result.';
  return JSON.stringify(result.structuredContent ?? null);
}
