import { createContext, useContext, useMemo, useRef, type ReactNode } from 'react';
import type { ChatMessage } from 'heddle';
import {
  createPainter,
  fillLabel,
  MESSAGE_ACTION,
  MESSAGE_BODY,
  MESSAGE_EDITOR,
  MESSAGE_POSITION,
  MESSAGE_ROOT,
  MessageScope,
  piecesOf,
  viewsOf,
  type Label,
  type MessageActionName,
  type PaintedPiece,
  type Painter,
} from '#parts';
import { useEarlyEffect } from '../bridge.js';
import { ToolCall } from '../card-outlets.js';
import type { View } from '../components.js';
import { useScopeChat } from '../provider.js';
import { Tree } from '../tree.js';
import { useLabels } from '../view-host.js';
import { Activity } from './activity.js';
import { useControl, useScope, useScoped, type PartProps } from './control.js';
import { ConversationContext, useConversation } from './conversation.js';

const MessageContext = /* @__PURE__ */ createContext<MessageScope | undefined>(undefined);

const useMessage = (): MessageScope => useScope(MessageContext, 'MessageRoot');

/**
 * Holds the parts of one message. Each shows only where it applies, so one tree serves every role.
 *
 * @example
 * <MessageRoot message={message}><MessageBody /><MessageAction action="copy" /></MessageRoot>
 */
export function MessageRoot({
  message,
  ...props
}: PartProps<'article'> & { readonly message: ChatMessage }): ReactNode {
  const conversation = useConversation();
  const scope = useMemo(() => new MessageScope(conversation, message), [conversation, message.id]);
  return (
    <MessageContext.Provider value={scope}>
      {useControl(MESSAGE_ROOT, scope, undefined, 'article', props)}
    </MessageContext.Provider>
  );
}

function Painted({ piece, label }: { readonly piece: PaintedPiece; readonly label: Label }): ReactNode {
  const markdown = useContext(ConversationContext)?.options().markdown;
  const element = useRef<HTMLDivElement>(null);
  const paint = useRef<Painter>(undefined);
  useEarlyEffect(() => (paint.current ??= createPainter(element.current!))(piece, label, markdown));
  return <div ref={element} data-part={piece.kind} />;
}

/**
 * All that a message holds, with no element around it and no styles: text, Markdown, components, tool cards, files,
 * sources, or an activity's interface. It also serves a ready-made chat's replaced message.
 *
 * @example
 * const Reply = ({ message }: AssistantMessageProps) => <div className="reply"><MessageParts message={message} /></div>;
 */
export function MessageParts({
  message,
  agentId,
}: {
  readonly message: ChatMessage;
  readonly agentId?: string;
}): ReactNode {
  const conversation = useContext(ConversationContext);
  const scopeChat = useScopeChat(agentId);
  const chat = conversation?.chat ?? scopeChat;
  const inherited = useLabels(undefined);
  const { labels = inherited, markdown } = conversation?.options() ?? {};
  const label: Label = (key) => fillLabel(labels[key]);
  return piecesOf(message, viewsOf<View>(chat), label, !!conversation).map((piece) => {
    const key = `${piece.kind} ${piece.key}`;
    if (piece.kind === 'tree') return <Tree key={key} {...piece.tree} />;
    if (piece.kind === 'call') return <ToolCall key={key} call={piece.call} agentId={chat.agentId} />;
    if (piece.kind === 'activity')
      return <Activity key={key} message={message} chat={chat} labels={labels} markdown={markdown} />;
    return <Painted key={key} piece={piece} label={label} />;
  });
}

/**
 * What a message says, which is also what is announced and read aloud. Without children it holds `MessageParts`.
 *
 * @example
 * <MessageRoot message={message}><MessageBody className="prose" /></MessageRoot>
 */
export function MessageBody({ children, ...props }: PartProps<'div'>): ReactNode {
  const scope = useMessage();
  const message = useScoped(scope, () => scope.message);
  return useControl(MESSAGE_BODY, scope, undefined, 'div', {
    ...props,
    children: children ?? <MessageParts message={message} />,
  });
}

/**
 * The text box that takes the body's place while the user edits a message.
 *
 * @example
 * <><MessageEditor /><MessageAction action="edit" /><MessageAction action="save" /></>
 */
export const MessageEditor = (props: PartProps<'textarea'>): ReactNode =>
  useControl(MESSAGE_EDITOR, useMessage(), undefined, 'textarea', props);

/**
 * Which of a message's versions shows, such as "2 / 3", if it has several.
 *
 * @example
 * <><MessageAction action="previous" /><MessagePosition /><MessageAction action="next" /></>
 */
export const MessagePosition = (props: PartProps<'span'>): ReactNode =>
  useControl(MESSAGE_POSITION, useMessage(), undefined, 'span', props);

/**
 * A button that acts on a message, and shows only on those that it applies to.
 *
 * @example
 * <MessageAction action="regenerate">Try again</MessageAction>
 */
export const MessageAction = ({
  action,
  ...props
}: PartProps<'button'> & { readonly action: MessageActionName }): ReactNode =>
  useControl(MESSAGE_ACTION, useMessage(), action, 'button', props);
