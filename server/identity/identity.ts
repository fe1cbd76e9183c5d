/**
 * Gives the id of the user who made a request, or `null` to refuse it with HTTP 401. It must not read the body.
 *
 * @example
 * const identify: Identify = async (request) => (await sessionOf(request))?.userId ?? null;
 */
export type Identify = (
  request: Request,
  context: { /** Added to the response, for a cookie. */ readonly responseHeaders: Headers },
) => string | null | undefined | Promise<string | null | undefined>;

const everyone: Identify = () => 'user';

export const isSingleUser = (identify: Identify): boolean => identify === everyone;

/**
 * Takes everyone who can reach the runtime for the user `'user'`. It suits development and personal tools.
 *
 * @example
 * createRuntime({ agents, identify: singleUser() });
 */
export function singleUser(): Identify {
  return everyone;
}
