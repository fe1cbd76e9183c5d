import { digestOf } from './sql.js';

// A thread id belongs to its user, but a store and an agent each know one space of ids. The first user of an id is
// stored under it, and the agent gets it as it is. Anyone else is stored under a key of their own.

/** No id may hold a control character, so no id is another thread's key. */
const SEPARATOR = '\u001f';
/** "Hddl" in ASCII. */
const UUID_START = '4864646c';

export const ownKeyOf = (user: string, id: string): string => id + SEPARATOR + digestOf(user);

/** The id that a thread's user knows it by. */
export const idOfKey = (key: string): string => key.split(SEPARATOR)[0]!;

/** The id that a thread's agent knows it by. A made-up one is a UUID, since some backends take nothing else. */
export function agentIdOfKey(key: string): string {
  if (!key.includes(SEPARATOR)) return key;
  const hex = digestOf(key);
  return `${UUID_START}-${hex.slice(0, 4)}-8${hex.slice(4, 7)}-8${hex.slice(7, 10)}-${hex.slice(10, 22)}`;
}

/** Whether an agent might take an id for one of those, and so for another user's thread. */
export const looksMadeUp = (id: string): boolean => id.toLowerCase().replaceAll('-', '').includes(UUID_START);
