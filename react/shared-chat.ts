import { useContext, useEffect, useMemo } from 'react';
import type { ChatActions, ChatOptions, ChatSnapshot } from 'heddle';
import { isEqual, mapValues } from '#basics';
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
): [picked: Picked, chat: ChatSession<State>, link: ChatLink<State>] {
  const place = usePlace();
  const configuration = useContext(ConfigurationContext);
  const { threadId } = options;
  const agentId = useAgentId(options.agentId);
  const link = useMemo(() => new ChatLink(place.scope, agentId, options), [place.scope, agentId]);
  const chat = useRead(link.scope$, () => link.chat);
  const latest = useLatest(options);

  useEarlyEffect(() => link.enter(threadId), [link]);
  useEarlyEffect(() => link.follow(threadId), [link, threadId]);
  useAttachment(() => link.attach(latest), chat);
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
  return [picked, chat, link];
}

/**
 * The chat's actions, for a hook that gives the app its messages too. Each goes to the chat that the link has when it
 * is called. When StrictMode repeats a mount effect that sends or adds a message, that still happens once.
 */
export function useActions<State>(link: ChatLink<State>): ChatActions<State> {
  const [actions, recent] = useMemo(() => {
    const recent: { call: unknown[]; result: unknown; mayRepeat?: boolean }[] = [];
    function act(name: keyof ChatActions, args: unknown[]): unknown {
      const call = [name, ...args];
      const first = recent.find((each) => each.mayRepeat && isEqual(each.call, call));
      if (first) return first.result;
      const result: unknown = Reflect.apply(link.settledChat[name], undefined, args);
      if (name !== 'send' && name !== 'addMessage') return result;
      recent.push({ call, result });
      queueMicrotask(() => recent.shift());
      return result;
    }
    const actions = mapValues(
      { ...link.chat.actions },
      (_, name) =>
        (...args: unknown[]) =>
          act(name as keyof ChatActions, args),
    );
    return [actions as unknown as ChatActions<State>, recent];
  }, [link]);
  useEffect(() => () => recent.forEach((each) => (each.mayRepeat = true)), [recent]);
  useEarlyEffect(() => link.chat.addReader('app'), [link.chat]);
  return actions;
}
