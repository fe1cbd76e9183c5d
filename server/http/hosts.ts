import { isIP } from 'node:net';
import { isSingleUser } from '../identity/identity.js';
import { sparing } from '../support/logging.js';
import type { Dependencies } from '../wiring/dependencies.js';

const nameOf = (host: string): string =>
  URL.canParse(`http://${host}`) ? new URL(`http://${host}`).hostname.replace(/^\[|\]$|\.$/g, '') : host;

/** No other site can make one of these its own. */
const isFixed = (name: string): boolean =>
  !!isIP(name) || name === 'localhost' || name.endsWith('.localhost');

/**
 * Gives the test of a request's `Host`. A site that points its own name at this machine counts as the runtime's
 * own origin, and only that name gives it away.
 */
export function hostCheck({ options, logger }: Dependencies): (host: string) => boolean {
  const allowed = options.allowedHosts?.map(nameOf);
  const refusals = sparing(logger);
  let mustWarn = !allowed && isSingleUser(options.identify);
  return (host) => {
    if (!allowed && !mustWarn) return true;
    const name = nameOf(host);
    if (isFixed(name) || allowed?.includes(name)) return true;
    const quoted = JSON.stringify(name.slice(0, 200));
    if (allowed)
      refusals.warn(`Refused a request for the host ${quoted}. If it is yours, add it to allowedHosts.`, {});
    else
      logger.warn(
        `Served singleUser() under the name ${quoted}, as any site could have it do. Set allowedHosts.`,
        {},
      );
    mustWarn = false;
    return !allowed;
  };
}
