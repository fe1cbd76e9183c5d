import { useContext, useMemo, useState, type ReactElement, type ReactNode } from 'react';
import { NEVER } from 'rxjs';
import type { ChatConfiguration, ChatConfigurationOptions } from 'heddle';
import { createThreadId } from '#basics';
import { nextThreadOf, resolveConfiguration } from '#binding';
import { useRead } from './bridge.js';
import { ClientContext, ConfigurationContext, PlaceContext, useOwnPlace } from './provider.js';

/**
 * Sets the labels, agent, thread and modal state for the components inside it. Providers nest.
 *
 * @example
 * <ChatConfigurationProvider agentId="support" labels={{ modalHeaderTitle: 'Help' }}>…</ChatConfigurationProvider>
 */
export function ChatConfigurationProvider({
  children,
  ...options
}: ChatConfigurationOptions & { readonly children?: ReactNode }): ReactElement {
  const parent = useContext(ConfigurationContext);
  // Each time that the app stops naming a thread, it is asking for a new one.
  const madeUpThreadId = useMemo(createThreadId, [options.threadId]);
  const [isModalOpen, setModalOpen] = useState(options.isModalDefaultOpen);
  const configuration = useMemo(
    () => resolveConfiguration(parent, options, { madeUpThreadId, isModalOpen, setModalOpen }),
    [parent, JSON.stringify(options), isModalOpen],
  );
  const client = useContext(ClientContext);
  const inherited = useContext(PlaceContext);
  const own = useOwnPlace(!parent || options.threadId ? client : undefined, configuration);
  return (
    <ConfigurationContext.Provider value={configuration}>
      <PlaceContext.Provider value={own ?? inherited}>{children}</PlaceContext.Provider>
    </ConfigurationContext.Provider>
  );
}

/**
 * The configuration in force, or `null` outside any provider. On a server, a made-up `threadId` is `''`.
 *
 * @example
 * const threadId = useChatConfiguration()?.threadId;
 */
export function useChatConfiguration(): ChatConfiguration | null {
  const resolved = useContext(ConfigurationContext);
  const place = useContext(PlaceContext);
  const chat = resolved && place?.scope.chat(resolved.agentId);
  const threadId = useRead(
    chat?.snapshot$ ?? NEVER,
    () => (place && nextThreadOf(place)) ?? chat?.snapshot.threadId ?? resolved?.threadId,
    () => (resolved?.isThreadMadeUp ? '' : resolved?.threadId),
  );
  return useMemo(() => {
    if (!resolved) return null;
    const { isThreadMadeUp, ...configuration } = resolved;
    return { ...configuration, threadId: threadId! };
  }, [resolved, threadId]);
}
