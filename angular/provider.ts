import {
  afterNextRender,
  computed,
  effect,
  inject,
  InjectionToken,
  Injector,
  runInInjectionContext,
  untracked,
  type Provider,
  type Signal,
} from '@angular/core';
import {
  HeddleError,
  type Client,
  type ConnectionStatus,
  type HeddleOptions,
  type Registration,
} from 'heddle';
import {
  ChatScope,
  clientFor,
  clientKey,
  DEFAULT_AGENT_ID,
  endsWithin,
  RENDER_LIMIT_MS,
  type ChatSession,
  type ClientInternals,
  type Place,
  type RenderRegistration,
  type ResolvedConfiguration,
} from '#binding';
import { keep, watch } from './bridge.js';
import { readOptions, type Reactive } from './options.js';

export const CLIENT = /* @__PURE__ */ new InjectionToken<Signal<ClientInternals>>('Heddle client');
export const PLACE = /* @__PURE__ */ new InjectionToken<Signal<Place>>('Heddle scope');
export const CONFIGURATION = /* @__PURE__ */ new InjectionToken<Signal<ResolvedConfiguration>>(
  'Heddle configuration',
);

/**
 * Connects an app, a route or a component to a runtime or an AG-UI endpoint. The latest `headers`, `fetch` and
 * `onWarning` are used without reconnecting; another `url` makes a new client. A function may `inject()`.
 *
 * @example
 * bootstrapApplication(App, { providers: [provideHeddle({ url: '/api/heddle' })] });
 */
export function provideHeddle(given: Reactive<HeddleOptions>): Provider[] {
  function createClient(): Signal<ClientInternals> {
    const options = toProviderOptions<HeddleOptions>(given);
    const key = computed(() => clientKey(options()));
    const latest = (): HeddleOptions => untracked(options);
    const client = computed(() => {
      key();
      return clientFor(latest(), latest);
    });
    const headers = computed(() => options().headers);
    effect(() => {
      headers();
      void untracked(() => client().runtime?.http.recheckUser());
    });
    offerRenders(client);
    return client;
  }
  return [
    { provide: CLIENT, useFactory: createClient },
    { provide: PLACE, useFactory: createPlace },
  ];
}

/** Lets the client's chats wait for change detection, which sets inputs and makes the next page's components. */
function offerRenders(client: Signal<ClientInternals>): void {
  const injector = inject(Injector);
  const registration: Registration & RenderRegistration = {
    rendered: () => endsWithin(RENDER_LIMIT_MS, (done) => afterNextRender(done, { injector })),
  };
  keep(client, ({ registry }) => registry.add(registration));
}

export function toProviderOptions<Options extends object>(given: Reactive<Options>): Signal<Options> {
  const injector = inject(Injector);
  return computed(() => runInInjectionContext(injector, () => readOptions<Options>(given)));
}

/** A scope that lives as long as the providing injector, and follows the configuration's thread. */
export function createPlace(): Signal<Place> {
  const client = injectInternals();
  const configuration = inject(CONFIGURATION, { optional: true });
  const threadId = computed(() => configuration?.().threadId);
  const isNew = computed(() => configuration?.().isThreadMadeUp);
  const scope = computed(() => {
    const home = client();
    return untracked(() => new ChatScope(home, threadId(), isNew()));
  });
  const place = computed(() => ({ scope: scope(), threadId: threadId(), isNew: isNew() }));
  keep(scope, (current) => current.hold());
  effect(() => settle(place()));
  return place;
}

/** Takes a scope to the thread that its configuration names. */
export function settle({ scope, threadId, isNew }: Place): void {
  if (threadId) untracked(() => scope.switchThread(threadId, isNew));
}

export function provided<T>(token: InjectionToken<T>, { skipSelf = false } = {}): T {
  const value = inject(token, { optional: true, skipSelf });
  if (!value) throw new HeddleError('invalid', 'Add provideHeddle({ url }) to the application’s providers.');
  return value;
}

export const injectInternals = (): Signal<ClientInternals> => provided(CLIENT);

export function injectAgentId(own: () => string | undefined): Signal<string> {
  const configuration = inject(CONFIGURATION, { optional: true });
  return computed(() => own() || configuration?.().agentId || DEFAULT_AGENT_ID);
}

/** The scope's chat with an agent, for a caller that neither reads it nor offers it anything. */
export function injectScopeChat(own: () => string | undefined): Signal<ChatSession> {
  const place = provided(PLACE);
  const agentId = injectAgentId(own);
  return computed(() => place().scope.chat(agentId()));
}

/**
 * The provider's client, for whatever the resources do not cover.
 *
 * @example
 * readonly client = injectClient();
 * readonly tools = () => this.client().registry.snapshot.tools;
 */
export function injectClient(): Signal<Client> {
  return injectInternals();
}

/**
 * The state of the live connection to the runtime.
 *
 * @example
 * readonly connection = injectConnectionStatus();
 * readonly isOffline = computed(() => this.connection() === 'reconnecting');
 */
export function injectConnectionStatus(): Signal<ConnectionStatus> {
  return watch(
    injectInternals(),
    ({ connection$ }) => connection$,
    ({ connection }) => connection,
  );
}
