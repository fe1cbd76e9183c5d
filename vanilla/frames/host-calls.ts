import { isDeeperThan, DEFAULT_LIMITS, rateLimit, tryParse } from '#basics';
import type { SandboxFunction } from '#open-ui';
import { validate } from '#schema';

const MAX_CALLS_A_SECOND = 30;
const MAX_ARGUMENT_LENGTH = 65_536;

/** A replay may not repeat a side effect. The frame knows this name, and reports no error for it. */
const notAllowed = (name: string): Error =>
  new DOMException(
    `${name} cannot be called until the user interacts with the interface.`,
    'NotAllowedError',
  );

/** Gives the function that checks and runs one frame's calls. Nothing that the frame sends is trusted. */
export function hostCalls(
  functions: () => readonly SandboxFunction[],
  signal: AbortSignal,
): (name: string, json: unknown, mayWrite: boolean) => Promise<string | undefined> {
  const isTooFast = rateLimit(MAX_CALLS_A_SECOND);
  return async (name, json, mayWrite) => {
    if (isTooFast()) throw new Error(`Too many calls. The limit is ${MAX_CALLS_A_SECOND} a second.`);
    const called = functions().find((each) => each.name === name);
    if (!called) {
      const names = functions().map((each) => each.name);
      throw new Error(`There is no function "${name}". The app has: ${names.join(', ') || 'none'}.`);
    }
    if (!mayWrite && !called.readOnly) throw notAllowed(name);
    const raw = typeof json === 'string' && json.length <= MAX_ARGUMENT_LENGTH ? tryParse(json) : undefined;
    if (raw === undefined || isDeeperThan(raw, DEFAULT_LIMITS.maxJsonDepth))
      throw new Error(`The argument of ${name} must be JSON of at most ${MAX_ARGUMENT_LENGTH} characters.`);
    // Without a schema nothing can be checked, so nothing is passed on.
    const args = called.parameters ? await validate(called.parameters, raw) : { value: {} };
    if (args.error !== undefined) throw new Error(`Invalid arguments for ${name}. ${args.error}`);
    signal.throwIfAborted();
    return JSON.stringify(await called.handler(args.value, { signal }));
  };
}
