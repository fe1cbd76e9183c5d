import { computed, effect, inject, Injector, untracked, type Signal } from '@angular/core';
import type { ChatActions, ChatOptions, ChatSnapshot } from 'heddle';
import { ChatLink, registrationKey, type ChatSession } from '#binding';
import { injectIsServer, keep, toActions, watch } from './bridge.js';
import { injectAgentId, PLACE, provided, settle } from './provider.js';
import { inContext } from './registrations.js';

const ACTIONS = [
  'send',
  'setDraft',
  'sendDraft',
  'stop',
  'retry',
  'switchThread',
  'setState',
  'resume',
  'decline',
  'respond',
  'runToolCall',
  'edit',
  'regenerate',
  'selectBranch',
  'rate',
  'erase',
] as const;

export interface SharedChat<State> {
  readonly chat: Signal<ChatSession<State>>;
  readonly snapshot: Signal<ChatSnapshot<State>>;
  readonly actions: ChatActions<State>;
}

/** Joins the scope's chat with an agent. */
export function injectSharedChat<State>(options: () => ChatOptions<State>): SharedChat<State> {
  const injector = inject(Injector);
  const isServer = injectIsServer();
  const place = provided(PLACE);
  const agentId = injectAgentId(() => options().agentId);
  const threadId = computed(() => options().threadId);
  const chat = computed(() => place().scope.chat<State>(agentId(), untracked(options)));
  const link = computed(() => new ChatLink(chat(), untracked(options)));
  const registration = computed(() => ({
    ...options(),
    tools: options().tools?.map((tool) => inContext(injector, tool)),
  }));

  function follow(): void {
    const [current, wanted] = [link(), threadId()];
    settle(place());
    untracked(() => current.follow(wanted));
  }
  effect(follow);
  const attached = keep(link, (current) => {
    const { initialMessages } = options();
    // Another resource may have made the chat. In a browser, attaching hands it these.
    if (isServer) return void (initialMessages && current.chat.begin(initialMessages));
    const detach = current.attach(() => untracked(registration));
    current.chat.open();
    return detach;
  });
  keep(
    computed(() => registrationKey(options())),
    () => void chat().registry.refresh(),
  );

  return {
    chat,
    snapshot: watch(
      chat,
      ({ snapshot$ }) => snapshot$,
      ({ snapshot }) => link().show(snapshot, place(), threadId()),
    ),
    // An action may come before the effects have seen a signal change, and must not land in the old thread.
    actions: toActions<ChatActions<State>>(() => {
      follow();
      return attached().chat;
    }, ACTIONS),
  };
}
