import { useContext, useEffect, useMemo } from 'react';
import type { ChatActions, ChatOptions, ChatSnapshot, MessageContent } from 'heddle';
import { isEqual } from '#basics';
import { ChatLink, createChatSession, registrationKey, type ChatSession } from '#binding';
import { useAttachment, useEarlyEffect, useLatest, useRead } from './bridge.js';
import { ConfigurationContext, useAgentId, usePlace } from './provider.js';

/** What a server rendered for each chat, which a part of the page that hydrates late must still see. */
const firstSnapshots = /* @__PURE__ */ new WeakMap<object, ChatSnapshot>();

function serverSnapshot<State>(
  chat: ChatSession<State>,
  { initialMessages }: ChatOptions<State>,
): ChatSnapshot<State> {
  const first = firstSnapshots.get(chat) as ChatSnapshot<State>;
  if (!initialMessages || first.messages.length) return first;
  // Another component made the chat, and no effect runs on a server to hand it these messages.
  const start = { threadId: first.threadId, initialMessages };
  return createChatSession<State>(chat.home, start, first.status !== 'loading').snapshot;
}

/** Joins the scope's chat with an agent. The component renders again when `pick` gives another reference. */
export function useSharedChat<State, Picked>(
  options: ChatOptions<State>,
  pick: (snapshot: ChatSnapshot<State>) => Picked,
): [picked: Picked, chat: ChatSession<State>] {
  const place = usePlace();
  const configuration = useContext(ConfigurationContext);
  const { threadId } = options;
  const chat = place.scope.chat<State>(useAgentId(options.agentId), options);
  const link = useMemo(() => new ChatLink(chat, options), [chat]);
  const latest = useLatest(options);

  useEarlyEffect(() => link.follow(threadId), [link, threadId]);
  useAttachment(() => {
    const detach = link.attach(latest);
    chat.open();
    return detach;
  }, link);
  useEarlyEffect(() => chat.registry.refresh(), [registrationKey(options)]);

  if (!firstSnapshots.has(chat)) firstSnapshots.set(chat, chat.snapshot);
  let onServer: ChatSnapshot<State> | undefined;
  const picked = useRead(
    chat.snapshot$,
    () => pick(link.show(chat.snapshot, place, threadId)),
    () => {
      onServer ??= {
        ...link.show(serverSnapshot(chat, options), place, threadId),
        // The server and the browser each make up an id of their own.
        threadId: threadId || (configuration?.isThreadMadeUp === false ? configuration.threadId : ''),
      };
      return pick(onServer);
    },
  );
  return [picked, chat];
}

/**
 * The chat's actions, for a hook that gives the app its messages too. When StrictMode repeats a mount effect that
 * sends, the message still goes once.
 */
export function useActions<State>(chat: ChatSession<State>): ChatActions<State> {
  const [actions, recent] = useMemo(() => {
    const recent: { content: MessageContent; settled: Promise<void>; mayRepeat?: boolean }[] = [];
    function send(content: MessageContent): Promise<void> {
      const first = recent.find((sent) => sent.mayRepeat && isEqual(sent.content, content));
      if (first) return first.settled;
      const settled = chat.send(content);
      recent.push({ content, settled });
      queueMicrotask(() => recent.shift());
      return settled;
    }
    return [{ ...chat.actions, send }, recent];
  }, [chat]);
  useEffect(() => () => recent.forEach((sent) => (sent.mayRepeat = true)), [recent]);
  useEarlyEffect(() => chat.addReader('app'), [chat]);
  return actions;
}
