import { useContext, useRef, type ReactNode } from 'react';
import type { Chat, ChatMessage } from 'heddle';
import { connectGeneratedUi, isGeneratedUi, mountGeneratedUi, type GeneratedUiView } from '#view';
import { useAttachment, useEarlyEffect, useLatest } from './bridge.js';
import { ConfigurationContext, useScopeChat } from './provider.js';

/**
 * Applies the provider's `openGenerativeUI` option to a hand-built chat. `<Chat>` does this itself.
 *
 * @example
 * useGeneratedUi();
 * return messages.map((message) => <GeneratedUi key={message.id} message={message} />);
 */
export function useGeneratedUi({ agentId }: { readonly agentId?: string } = {}): void {
  const chat = useScopeChat(agentId);
  useAttachment(() => connectGeneratedUi(chat), chat);
}

function Card({ message, chat }: { readonly message: ChatMessage; readonly chat: Chat }): ReactNode {
  const labels = useContext(ConfigurationContext)?.labels;
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<GeneratedUiView>(undefined);
  const draw = useLatest(() => view.current?.update(message, labels));
  useAttachment(() => {
    const mounted = (view.current = mountGeneratedUi(host.current!, chat));
    draw()();
    return mounted.dispose;
  }, chat);
  useEarlyEffect(() => draw()(), [message, labels]);
  return <div ref={host} />;
}

/**
 * Draws a message that is an interface the agent wrote, and nothing for any other.
 *
 * @example
 * messages.map((message) => <GeneratedUi key={message.id} message={message} />)
 */
export function GeneratedUi({
  message,
  agentId,
}: {
  readonly message: ChatMessage<unknown>;
  readonly agentId?: string;
}): ReactNode {
  const chat = useScopeChat(agentId);
  return isGeneratedUi(message) && <Card key={message.id} message={message} chat={chat} />;
}
