import { createContext, memo, useMemo, type ReactNode } from 'react';
import type { ChatMessage, ChatOptions, Labels, Suggestion } from 'heddle';
import { placeWithin } from '#binding';
import {
  CONVERSATION_ACTION,
  CONVERSATION_EMPTY,
  CONVERSATION_ERROR,
  CONVERSATION_ROOT,
  CONVERSATION_VIEWPORT,
  Conversation,
  SUGGESTION,
  type ConversationActionName,
  type ConversationOptions,
} from '#parts';
import type { ExposedComponent } from '../components.js';
import { PlaceContext, usePlace } from '../provider.js';
import { useSharedChat } from '../shared-chat.js';
import { useLabels } from '../view-host.js';
import { useControl, useScope, useScoped, type PartProps } from './control.js';
import { useRootScope } from './root.js';

export const ConversationContext = /* @__PURE__ */ createContext<Conversation | undefined>(undefined);

export const useConversation = (): Conversation => useScope(ConversationContext, 'ConversationRoot');

/** The props of `ConversationRoot`: its element's, the composer's options, and which chat it shows. */
export interface ConversationRootProps
  extends
    PartProps<'div'>,
    ConversationOptions,
    Pick<ChatOptions, 'agentId' | 'threadId' | 'onThreadChange'> {
  readonly components?: readonly ExposedComponent[];
  /** Any other option of `useChat`, such as `tools`, `system` or `suggestions`. */
  readonly options?: ChatOptions;
  /** Laid over the configuration's. */
  readonly labels?: Partial<Labels>;
}

/**
 * Holds the parts of a chat. It takes dropped files, and announces replies.
 *
 * @example
 * <ConversationRoot className="chat">
 *   <ConversationViewport>
 *     <Messages>{(message) => <MessageRoot message={message}><MessageBody /></MessageRoot>}</Messages>
 *   </ConversationViewport>
 *   <ComposerRoot><ComposerInput /><ComposerAction action="send" /></ComposerRoot>
 * </ConversationRoot>
 */
export function ConversationRoot({
  options,
  agentId = options?.agentId,
  threadId = options?.threadId,
  onThreadChange = options?.onThreadChange,
  components,
  labels,
  attachments,
  composerDisabled,
  beforeSend,
  mentions,
  commands,
  markdown,
  onFeedback,
  ...props
}: ConversationRootProps): ReactNode {
  const [, chat, link] = useSharedChat(
    { ...options, agentId, threadId, onThreadChange, components: components ?? options?.components },
    () => undefined,
  );
  const place = usePlace();
  const inside = useMemo(() => placeWithin(place, link.scope$.value), [place, chat]);
  const latest = {
    labels: useLabels(labels),
    attachments,
    composerDisabled,
    beforeSend,
    mentions,
    commands,
    markdown,
    onFeedback,
  };
  const conversation = useRootScope(chat, latest, (read) => new Conversation(chat, read));
  return (
    <ConversationContext.Provider value={conversation}>
      <PlaceContext.Provider value={inside}>
        {useControl(CONVERSATION_ROOT, conversation, undefined, 'div', props)}
      </PlaceContext.Provider>
    </ConversationContext.Provider>
  );
}

/**
 * What scrolls. It follows the end until the reader scrolls up, and draws earlier messages near its top.
 *
 * @example
 * <ConversationViewport style={{ height: 480 }}><Messages>{drawMessage}</Messages></ConversationViewport>
 */
export const ConversationViewport = (props: PartProps<'div'>): ReactNode =>
  useControl(CONVERSATION_VIEWPORT, useConversation(), undefined, 'div', props);

/**
 * Shows while the thread has no messages.
 *
 * @example
 * <ConversationEmpty><h2>Where to next?</h2></ConversationEmpty>
 */
export const ConversationEmpty = (props: PartProps<'div'>): ReactNode =>
  useControl(CONVERSATION_EMPTY, useConversation(), undefined, 'div', props);

/**
 * The chat's error, while it has one.
 *
 * @example
 * <ConversationError className="error" />
 */
export const ConversationError = (props: PartProps<'p'>): ReactNode =>
  useControl(CONVERSATION_ERROR, useConversation(), undefined, 'p', props);

/**
 * A button that acts on the whole chat, and shows only while it can.
 *
 * @example
 * <ConversationAction action="scrollToEnd">↓</ConversationAction>
 */
export const ConversationAction = ({
  action,
  ...props
}: PartProps<'button'> & { readonly action: ConversationActionName }): ReactNode =>
  useControl(CONVERSATION_ACTION, useConversation(), action, 'button', props);

/** The props of a list: the function that draws each of its items. */
export interface ListProps<Item> {
  readonly children: (item: Item) => ReactNode;
}

const Item = /* @__PURE__ */ memo(function Item({
  item,
  children,
}: ListProps<never> & { readonly item: unknown }): ReactNode {
  return children(item as never);
});

/** A change to one item leaves the others be. */
export const drawList = <Each,>(
  items: readonly Each[],
  keyOf: (item: Each, index: number) => string | number,
  draw: ListProps<Each>['children'],
): ReactNode => items.map((item, index) => <Item key={keyOf(item, index)} item={item} children={draw} />);

/**
 * Draws the end of the thread, and as much before it as the reader has scrolled to. Tool results are left out.
 *
 * @example
 * <Messages>{(message) => <MessageRoot message={message}><MessageBody /></MessageRoot>}</Messages>
 */
export function Messages({ children }: ListProps<ChatMessage>): ReactNode {
  const conversation = useConversation();
  return drawList(
    useScoped(conversation, () => conversation.messages),
    ({ id }) => id,
    children,
  );
}

/**
 * Draws the suggestions that are on offer now.
 *
 * @example
 * <Suggestions>{(suggestion) => <SuggestionAction suggestion={suggestion} />}</Suggestions>
 */
export function Suggestions({ children }: ListProps<Suggestion>): ReactNode {
  const conversation = useConversation();
  return drawList(
    useScoped(conversation, () => conversation.suggestions),
    ({ title, message }) => title + message,
    children,
  );
}

/**
 * A button that sends a suggestion.
 *
 * @example
 * <SuggestionAction suggestion={suggestion} className="chip" />
 */
export const SuggestionAction = ({
  suggestion,
  ...props
}: PartProps<'button'> & { readonly suggestion: Suggestion }): ReactNode =>
  useControl(SUGGESTION, useConversation(), suggestion, 'button', props);
