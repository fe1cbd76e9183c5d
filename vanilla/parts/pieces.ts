// What a message holds, as pieces that a binding draws in order. Those that need no framework are drawn here.
import type {
  AssistantMessage,
  ChatMessage,
  ChatToolCall,
  ContentPart,
  MessageFile,
  MessageSource,
  UiText,
} from 'heddle';
import { filenameOf, splitContent, type UiTree, type Views } from '#binding';
import { OPEN_UI_TOOL } from '#open-ui';
import { hasBuiltInView } from '../activities/built-in.js';
import type { Label } from '../behaviour/labels.js';
import { asDownload, hostOf, leadTo, mayLoad, nameOfFile, webUrlOf } from '../behaviour/links.js';
import { sectionsOf } from '../behaviour/replies.js';
import { changes, h, set, write } from '../dom.js';
import { createLazyMarkdown } from '../markdown/lazy.js';
import type { MarkdownView } from '../markdown/options.js';
import type { ConversationOptions } from './conversation.js';

/** A piece that `createPainter` draws. Its kind is also its element's `data-part`. */
export type PaintedPiece = { readonly key: string } & (
  | { readonly kind: 'text'; readonly text: string }
  | {
      readonly kind: 'markdown';
      readonly text: string;
      readonly done: boolean;
      readonly sources?: readonly MessageSource[];
    }
  | { readonly kind: 'attachments'; readonly items: readonly ContentPart[] }
  | { readonly kind: 'files'; readonly items: readonly MessageFile[] }
  | { readonly kind: 'sources'; readonly items: readonly MessageSource[] }
);

export type Piece<View> =
  | PaintedPiece
  | { readonly key: string; readonly kind: 'tree'; readonly tree: UiTree<View> }
  | { readonly key: string; readonly kind: 'activity' }
  | { readonly key: string; readonly kind: 'call'; readonly call: ChatToolCall };

function piecesOfReply<View>(message: AssistantMessage, views: Views<View>, label: Label): Piece<View>[] {
  const { status, sources, files, toolCalls = [] } = message;
  const sections = sectionsOf(message);
  return [
    ...sections.map((nodes): Piece<View> => {
      const { key, kind, text, undrawable } = nodes[0] as
        UiText | ((typeof nodes)[0] & Partial<Omit<UiText, 'kind'>>);
      if (kind === 'component') return { key, kind: 'tree', tree: { nodes, views } };
      if (undrawable)
        return { key, kind: 'text', text: `${label('assistantMessageUndrawableText')}\n${text}` };
      return {
        key,
        kind: 'markdown',
        text: text!,
        done: status !== 'streaming' || nodes !== sections.at(-1),
        sources,
      };
    }),
    ...toolCalls.flatMap((call) =>
      call.function.name === OPEN_UI_TOOL ? [] : ({ key: call.id, kind: 'call', call } as const),
    ),
    ...(files ? [{ key: 'files', kind: 'files', items: files } as const] : []),
    ...(sources ? [{ key: 'sources', kind: 'sources', items: sources } as const] : []),
  ];
}

/** @param isWhole If not, tool calls, files and sources are left out, as the ready-made chat draws them itself. */
export function piecesOf<View>(
  message: ChatMessage,
  views: Views<View>,
  label: Label,
  isWhole: boolean,
): Piece<View>[] {
  if (message.role === 'assistant') {
    const shown = isWhole ? message : { ...message, toolCalls: undefined, files: undefined };
    return piecesOfReply(shown, views, label).filter(({ kind }) => isWhole || kind !== 'sources');
  }
  if (message.role === 'reasoning')
    return [{ key: 'text', kind: 'markdown', text: message.content, done: message.status !== 'streaming' }];
  if (hasBuiltInView(message)) return [{ key: message.id, kind: 'activity' }];
  if (message.role !== 'user') return [];
  const { text, files } = splitContent(message.content);
  return [
    ...(files.length ? [{ key: 'files', kind: 'attachments', items: files } as const] : []),
    ...(text ? [{ key: 'text', kind: 'text', text } as const] : []),
  ];
}

const imageOf = (src: string, alt: string): HTMLElement =>
  set(h('img'), { alt, referrerpolicy: 'no-referrer', src });

function drawAttachment(file: ContentPart, label: Label): Node {
  const name = filenameOf(file) ?? label('attachmentUnnamedLabel');
  const source = file.type === 'image' ? file.source : undefined;
  return source?.type === 'data'
    ? imageOf(`data:${source.mimeType};base64,${source.value}`, name)
    : h('bdi', '', name);
}

function drawFile(file: MessageFile, label: Label, origins: readonly string[] = []): Node {
  const name = nameOfFile(file, label('attachmentUnnamedLabel'));
  const remote = webUrlOf(file.url);
  const isShown = /^image\//i.test(file.mediaType) && (!remote || mayLoad(remote, origins));
  const link = h('a', '', isShown ? imageOf(file.url, name) : h('bdi', '', name));
  return remote ? leadTo(link, remote) : set(link, { href: asDownload(file.url), download: name });
}

function drawSource({ url: href, title, filename }: MessageSource, label: Label): Node {
  const url = webUrlOf(href);
  const name = h(
    'bdi',
    '',
    title?.trim() || (url ? hostOf(url) : filename) || label('attachmentUnnamedLabel'),
  );
  return url ? leadTo(h('a', '', name), url) : name;
}

export type Painter = (piece: PaintedPiece, label: Label, markdown: ConversationOptions['markdown']) => void;

/** Takes over an empty element, for pieces of one kind. */
export function createPainter(element: HTMLElement): Painter {
  const [textChanged, itemsChanged] = [changes(), changes()];
  let view: MarkdownView | undefined;
  let sources: readonly MessageSource[] | undefined;

  return (piece, label, markdown = {}) => {
    if (piece.kind === 'text') {
      element.style.whiteSpace = 'pre-wrap';
      write(set(element, { dir: 'auto' }), piece.text);
    } else if (piece.kind === 'markdown') {
      ({ sources } = piece);
      view ??= createLazyMarkdown(
        {
          ...markdown,
          get sources() {
            return sources;
          },
        },
        element,
      );
      if (textChanged(piece.text, piece.done, sources)) view.update(piece.text, piece.done);
    } else if (itemsChanged(piece.items.length, ...piece.items)) {
      const nodes =
        piece.kind === 'attachments'
          ? piece.items.map((each) => drawAttachment(each, label))
          : piece.kind === 'files'
            ? piece.items.map((each) => drawFile(each, label, markdown.imageOrigins))
            : piece.items.map((each) => drawSource(each, label));
      const list = h(piece.kind === 'sources' ? 'ol' : 'ul', '', ...nodes.map((node) => h('li', '', node)));
      element.replaceChildren(
        set(list, {
          'aria-label': piece.kind === 'sources' ? label('assistantMessageSourcesLabel') : undefined,
        }),
      );
    }
  };
}
