import type { ChatSession } from '../chat/chat.js';
import type { ChatMessage } from '../chat/types.js';
import { messageOf, warnOnConsole, type Warn, type Warning } from '../errors.js';
import { reuse } from '../json/diff.js';
import { DEFAULT_LIMITS } from '../limits.js';
import type { Settings } from '../transport/backend.js';
import { createCatalog, type Catalog } from '../ui/catalog.js';
import type { ComponentDefinition } from '../ui/component.js';
import { createUiStream, type UiNode, type UiStream } from '../ui/stream.js';

/** Where a renderer finds its components. It keeps its reference, so definitions may be written inline. */
export interface Views<View = unknown> {
  get(name: string): ComponentDefinition<View> | undefined;
  readonly warn: Warn;
}

/** Nodes to draw, and the components to draw them with. */
export interface UiTree<View = unknown> {
  readonly nodes: readonly UiNode[];
  readonly views: Views<View>;
}

/** A set of components, for drawing text that does not come through a chat. */
export interface Kit<View = unknown> {
  /** Pass these as a chat's `components`, to have its agent reply with them. */
  readonly components: readonly ComponentDefinition<View>[];
  /** The JSON Schema that a model's reply must follow, in the form that OpenAI's strict mode accepts. */
  readonly schema: Record<string, unknown>;
  /** Checks the `<ui>` examples in a prompt, and turns them into the wire format. Throws `invalid`. */
  readonly compilePrompt: (system: string) => string;
}

export const drawFailure = (name: string, error: unknown): Warning => ({
  code: 'component',
  message: `${name} threw, so it is left out. ${messageOf(error)}`,
});

/** Returns a function that gives messages a `ui` that a binding can mount. Unchanged ones keep their reference. */
export function createMessageDrawer<View, Ui>(
  chat: Pick<ChatSession, 'catalog' | 'home'>,
  draw: (tree: UiTree<View>) => Ui,
): (
  messages: readonly ChatMessage[],
  own: readonly ComponentDefinition<View>[],
) => readonly ChatMessage<Ui>[] {
  const { settings } = chat.home;
  const drawn = new WeakMap<ChatMessage, ChatMessage<Ui>>();
  const trees = new WeakMap<readonly UiNode[], Ui>();
  let components: readonly ComponentDefinition<View>[] = [];
  let last: readonly ChatMessage<Ui>[] = [];
  // In a first render, and on a server, the chat has not been told of the components yet.
  const views: Views<View> = {
    get: (name) =>
      (chat.catalog() as Catalog<View> | undefined)?.get(name) ?? createCatalog(components).get(name),
    warn: settings.warn,
  };

  function withUi(message: ChatMessage): ChatMessage<Ui> {
    if (message.role !== 'assistant' || !message.content || !(message.ui || components.length))
      return message as ChatMessage<Ui>;
    if (!drawn.has(message)) {
      const nodes =
        message.ui ??
        createUiStream(createCatalog(components), settings).update(
          message.content,
          message.status !== 'streaming',
        );
      if (!trees.has(nodes)) trees.set(nodes, draw({ nodes, views }));
      drawn.set(message, { ...message, ui: trees.get(nodes) });
    }
    return drawn.get(message)!;
  }

  return (messages, own) => {
    components = own;
    return (last = reuse(last, messages.map(withUi)));
  };
}

/** Returns a function that takes the whole text so far, and gives the same tree while nothing visible changes. */
export function createTreeFeed<View>(
  settings: Settings = { limits: DEFAULT_LIMITS, warn: warnOnConsole },
): (catalog: Catalog<View>, text: string, done: boolean) => UiTree<View> {
  let current: Catalog<View> | undefined;
  let stream: UiStream;
  let reported: unknown;
  let tree: UiTree<View> = { nodes: [], views: { get: (name) => current?.get(name), warn: settings.warn } };

  return (catalog, text, done) => {
    if (catalog.signature !== current?.signature) stream = createUiStream(catalog, settings);
    current = catalog;
    const nodes = stream.update(text, done);
    if (stream.error && stream.error !== reported)
      settings.warn({ code: 'component', message: stream.error.message });
    reported = stream.error;
    return nodes === tree.nodes ? tree : (tree = { ...tree, nodes });
  };
}
