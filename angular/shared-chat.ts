import { computed, effect, inject, Injector, untracked, type Signal } from '@angular/core';
import type { ChatActions, ChatOptions, ChatSnapshot } from 'heddle';
import { ChatLink, placeWithin, registrationKey, type ChatSession, type Place } from '#binding';
import { injectIsServer, keep, toActions, watch, watchValue } from './bridge.js';
import { injectAgentId, PLACE, provided, settle } from './provider.js';
import { inContext } from './registrations.js';

const ACTIONS = [
  'send',
  'runAgent',
  'addMessage',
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
  /** For the components that the caller draws, so that they share its chat. */
  readonly place: Signal<Place>;
}

/** Joins the scope's chat with an agent. */
export function injectSharedChat<State>(
  options: () => ChatOptions<State>,
  place = provided(PLACE),
): SharedChat<State> {
  const injector = inject(Injector);
  const isServer = injectIsServer();
  const agentId = injectAgentId(() => options().agentId);
  const threadId = computed(() => options().threadId);
  const scope = computed(() => place().scope);
  const link = computed(() => new ChatLink(scope(), agentId(), untracked(options)));
  const ownScope = watchValue(() => link().scope$);
  const chat = computed(() => ownScope().chat<State>(agentId()));
  const registration = computed(() => ({
    ...options(),
    tools: options().tools?.map((tool) => inContext(injector, tool)),
  }));

  const enter = keep(link, (current) => current.enter(threadId()));
  function follow(): void {
    const [current, wanted] = [link(), threadId()];
    enter();
    settle(place());
    untracked(() => current.follow(wanted));
  }
  effect(follow);
  // An action may move the link before any effect has run, so the link is asked, and the signal only tracked.
  const attach = keep(
    () => chat() && link().chat,
    (current) => {
      const { initialMessages } = options();
      // Another resource may have made the chat. In a browser, attaching hands it these.
      if (isServer) return void (initialMessages && current.begin(initialMessages));
      return link().attach(() => untracked(registration));
    },
  );
  keep(
    computed(() => registrationKey(options())),
    () => void chat().registry.refresh(),
  );

  return {
    chat,
    place: computed(() => placeWithin(place(), ownScope())),
    snapshot: watch(
      chat,
      ({ snapshot$ }) => snapshot$,
      ({ snapshot }) => link().show(snapshot, place(), threadId()),
    ),
    // An action may come before the effects have seen a signal change, and must not land in the old thread.
    actions: toActions<ChatActions<State>>(() => {
      follow();
      attach();
      return link().settledChat;
    }, ACTIONS),
  };
}
