import {
  createClient,
  internalsOf,
  type Client,
  type ClientInternals,
  type ClientOptions,
} from '../client.js';
import { warnOnConsole } from '../errors.js';

/** How a provider connects: the options of a client, or a client that the app made and will dispose. */
export interface HeddleOptions extends ClientOptions {
  readonly client?: Client;
}

/** Changes when the options call for another client. */
export const clientKey = ({ client, url, agentUrl, transport, limits }: HeddleOptions): unknown =>
  client ?? JSON.stringify([url, agentUrl, transport, limits]);

/** A client that uses the latest of those options which need no new connection. */
export function clientFor(options: HeddleOptions, latest: () => HeddleOptions): ClientInternals {
  const current = (): HeddleOptions => {
    // A client that is on its way out must not carry the next one's token to its own server.
    if (clientKey(latest()) === clientKey(options)) options = latest();
    return options;
  };
  const client = internalsOf(
    options.client ??
      createClient({
        ...options,
        get headers() {
          return current().headers;
        },
        get fetch() {
          return current().fetch;
        },
        get credentials() {
          return current().credentials;
        },
        onWarning: (warning) => (current().onWarning ?? warnOnConsole)(warning),
      }),
  );
  if (!options.client || options.openGenerativeUI) client.openGenerativeUI = () => current().openGenerativeUI;
  return client;
}
