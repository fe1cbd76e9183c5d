interface Dispatcher {
  dispatch(options: object, handler: object): boolean;
}

/** Undici keeps its global dispatcher under a symbol, with a number for each form of handler. */
const globalDispatcher = (form: number): Dispatcher | undefined =>
  Reflect.get(globalThis, Symbol.for(`undici.globalDispatcher.${form}`));

const dispatcher: Dispatcher = {
  dispatch(options, handler) {
    const own = ('onRequestStart' in handler && globalDispatcher(2)) || globalDispatcher(1)!;
    return own.dispatch({ ...options, headersTimeout: 0, bodyTimeout: 0 }, handler);
  },
};

/**
 * Options for a `fetch` whose answer may pause for long, as an agent's does while a tool runs. Node would give up
 * after 300 seconds of silence. The request still goes through the process's own dispatcher, so a proxy holds.
 */
export const WITHOUT_TIMEOUTS: object = { dispatcher };
