import { hasFileMarks } from '#log';
import { PAGE_SIZE, type StoredCheckpoint, type StoredThread } from '../../store/store.js';
import { isPacked, mayHaveBases, unpacked, type KeptCheckpoint } from './packer.js';
import type { LogReader } from './reader.js';

/** The form in which one reader gets a log, from some place on and in order. A page may come back shorter. */
export interface LogForm {
  /** Whether events can go on as they are stored, with no call to `events`. */
  passes(events: readonly string[]): boolean;
  events(thread: StoredThread, page: readonly string[], after: number): Promise<readonly string[]>;
  checkpoints(thread: StoredThread, page: readonly StoredCheckpoint[]): Promise<StoredCheckpoint[]>;
  /** The reader has jumped to another place. */
  reset(): void;
}

function withoutBases({ seq, data }: StoredCheckpoint): StoredCheckpoint {
  if (!mayHaveBases(data)) return { seq, data };
  const { packedBases: _, ...checkpoint } = JSON.parse(data) as KeptCheckpoint;
  return { seq, data: JSON.stringify(checkpoint) };
}

/** Converts items until they make a page, since a few short ones may stand for many megabytes. */
async function fill<Item>(
  items: readonly Item[],
  convert: (item: Item) => Promise<string> | string,
): Promise<string[]> {
  const texts: string[] = [];
  let size = 0;
  for (const item of items) {
    const text = await convert(item);
    texts.push(text);
    if ((size += text.length) > 2 * PAGE_SIZE) break;
  }
  return texts;
}

/** Plain AG-UI, with every snapshot whole and every file in its place. */
export function wholeForm(logs: LogReader): LogForm {
  let bases: string[] | undefined;
  const passes = (events: readonly string[]): boolean =>
    !events.some((json) => isPacked(json) || hasFileMarks(json));
  return {
    passes,
    async events(thread, page, after) {
      if (passes(page)) return page;
      // A page that fails halfway is read again, so the bases move only once it is done.
      const next = page.some(isPacked) ? [...(bases ?? (await logs.basesAt(thread, after)))] : undefined;
      const files = logs.filesOf(thread);
      const texts = await fill(page, (json) => files.putBack(next ? unpacked(next, json) : json));
      bases = next ?? bases;
      return texts;
    },
    async checkpoints(thread, page) {
      const files = logs.filesOf(thread);
      const texts = await fill(page, (checkpoint) => files.putBack(withoutBases(checkpoint).data));
      return texts.map((data, at) => ({ seq: page[at]!.seq, data }));
    },
    reset: () => (bases = undefined),
  };
}

/** As it is stored, for a client that unpacks and fetches files itself. It gets the bases when it first needs them. */
export function compactForm(logs: LogReader, sendBases: (bases: readonly string[]) => void): LogForm {
  let hasBases = false;
  const passes = (events: readonly string[]): boolean => hasBases || !events.some(isPacked);
  return {
    passes,
    async events(thread, page, after) {
      if (passes(page)) return page;
      sendBases(await logs.basesAt(thread, after));
      hasBases = true;
      return page;
    },
    checkpoints: async (_, page) => page.map(withoutBases),
    reset: () => (hasBases = false),
  };
}
