import { createContext, useContext, useEffect, useMemo, type ReactElement, type ReactNode } from 'react';
import { HeddleError, type Client, type ConnectionStatus, type HeddleOptions } from 'heddle';
import {
  ChatScope,
  clientFor,
  clientKey,
  DEFAULT_AGENT_ID,
  type ChatSession,
  type ClientInternals,
  type Place,
  type ResolvedConfiguration,
} from '#binding';
import { useAttachment, useEarlyEffect, useLatest, useRead } from './bridge.js';
import { RenderWatch } from './render-watch.js';

export const ClientContext = /* @__PURE__ */ createContext<ClientInternals | undefined>(undefined);
export const PlaceContext = /* @__PURE__ */ createContext<Place | undefined>(undefined);
export const ConfigurationContext = /* @__PURE__ */ createContext<ResolvedConfiguration | null>(null);

/**
 * Connects the components inside it to a runtime or an AG-UI endpoint. The latest `headers`, `fetch` and
 * `onWarning` are used without reconnecting; another `url` makes a new client.
 *
 * @example
 * <HeddleProvider url="/api/heddle"><App /></HeddleProvider>
 */
export function HeddleProvider({
  children,
  ...options
}: HeddleOptions & { readonly children?: ReactNode }): ReactElement {
  const latest = useLatest(options);
  const client = useMemo(() => clientFor(options, latest), [clientKey(options)]);
  useEffect(() => void client.runtime?.http.recheckUser(), [client, options.headers]);
  const place = useOwnPlace(client, useContext(ConfigurationContext));
  return (
    <ClientContext.Provider value={client}>
      <PlaceContext.Provider value={place}>{children}</PlaceContext.Provider>
      <RenderWatch client={client} />
    </ClientContext.Provider>
  );
}

/** A scope that lives as long as the calling provider, and follows the configuration's thread. */
export function useOwnPlace(
  client: ClientInternals | undefined,
  configuration: ResolvedConfiguration | null,
): Place | undefined {
  const { threadId, isThreadMadeUp: isNew } = configuration ?? {};
  const scope = useMemo(() => client && new ChatScope(client, threadId, isNew), [client]);
  useAttachment(() => scope?.hold(), scope);
  useEarlyEffect(() => void (threadId && scope?.switchThread(threadId, isNew)), [scope, threadId, isNew]);
  return useMemo(() => scope && { scope, threadId, isNew }, [scope, threadId, isNew]);
}

function provided<T>(value: T | undefined): T {
  if (!value) throw new HeddleError('invalid', 'Heddle’s hooks need a <HeddleProvider> above them.');
  return value;
}

export const useInternals = (): ClientInternals => provided(useContext(ClientContext));
export const usePlace = (): Place => provided(useContext(PlaceContext));

export function useAgentId(own: string | undefined): string {
  const configuration = useContext(ConfigurationContext);
  return own || configuration?.agentId || DEFAULT_AGENT_ID;
}

/** The scope's chat with an agent, for a component that neither reads it nor offers it anything. */
export const useScopeChat = (agentId: string | undefined): ChatSession =>
  usePlace().scope.chat(useAgentId(agentId));

/**
 * The provider's client, for whatever the hooks do not cover.
 *
 * @example
 * const client = useClient();
 * useEffect(() => client.registry.add({ tools }), [client]);
 */
export function useClient(): Client {
  return useInternals();
}

/**
 * The state of the live connection to the runtime.
 *
 * @example
 * const isOffline = useConnectionStatus() === 'reconnecting';
 */
export function useConnectionStatus(): ConnectionStatus {
  const client = useInternals();
  return useRead<ConnectionStatus>(
    client.connection$,
    () => client.connection,
    () => 'idle',
  );
}
