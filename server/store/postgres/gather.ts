import { setImmediate as nextTurn } from 'node:timers/promises';

/**
 * Makes one read of all that are asked for in a turn of the event loop. It begins after each of them was asked
 * for, so none gets an older answer than it would have alone, and it waits for no earlier read.
 */
export function gathered<Value>(
  readAll: (ids: readonly string[]) => Promise<ReadonlyMap<string, Value>>,
): (id: string) => Promise<Value | undefined> {
  const waiting: string[] = [];
  let next: Promise<ReadonlyMap<string, Value>> | undefined;

  async function readWaiting(): Promise<ReadonlyMap<string, Value>> {
    await nextTurn();
    next = undefined;
    return readAll(waiting.splice(0));
  }

  return async (id) => {
    waiting.push(id);
    return (await (next ??= readWaiting())).get(id);
  };
}
