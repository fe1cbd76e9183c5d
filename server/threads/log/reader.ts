import { ThreadLog, unpack } from '#log';
import type { AgentEvent } from 'heddle';
import { threadNotFound } from '../../support/errors.js';
import type { Dependencies } from '../../wiring/dependencies.js';
import type { StoredCheckpoint, StoredThread } from '../../store/store.js';
import { FileCache, ThreadFiles } from './files.js';
import { mayHaveBases, unpacked, type KeptCheckpoint } from './packer.js';

/** By run id, the sequence number that the run's events come after. */
export type RunStarts = ReadonlyMap<string, number>;

/** A thread folded up to its last event, with marks for its files. */
export interface LoadedThread {
  readonly log: ThreadLog;
  readonly starts: RunStarts;
  /** The bases of packed events, as the last finished run left them and as they are now. */
  readonly settledBases: readonly string[];
  readonly bases: readonly string[];
}

export interface LoadOptions {
  /** Gets each event of the run that has not ended, and says whether to fold it. */
  readonly onTail?: (event: AgentEvent, size: number) => boolean;
  /** The most characters of checkpoints to read. Past them, `load` rejects with a `RangeError`. */
  readonly most?: number;
}

/** Reads threads' logs. A log is read by id alone, so each page counts only if its thread outlasted the read. */
export class LogReader {
  readonly #files = new FileCache();

  constructor(private readonly dependencies: Dependencies) {}

  /** @param thread Without `createdAt`, one that is about to be made. */
  filesOf(thread: Pick<StoredThread, 'id' | 'user'> & Partial<StoredThread>): ThreadFiles {
    const scope = thread.createdAt && `${thread.createdAt} ${thread.edition} ${thread.id}`;
    return new ThreadFiles(
      this.dependencies.store,
      thread,
      scope ? { files: this.#files, scope } : undefined,
    );
  }

  /** Whether a row still stands for the same log. */
  async isStanding({ id, user, createdAt, edition }: StoredThread): Promise<boolean> {
    const now = await this.dependencies.store.get(id);
    return now?.user === user && now.createdAt === createdAt && now.edition === edition;
  }

  /** The next page of a thread's events, as they are stored. */
  page(thread: StoredThread, after: number): Promise<string[]> {
    return this.#ifStanding(thread, this.dependencies.store.events(thread.id, after));
  }

  /** The pages of stored events between two sequence numbers. */
  async *pages(thread: StoredThread, after: number, until = thread.seq): AsyncGenerator<string[]> {
    while (after < until) {
      const page = (await this.page(thread, after)).slice(0, until - after);
      if (!page.length) throw threadNotFound();
      after += page.length;
      yield page;
    }
  }

  /** The checkpoints of the runs that had ended by a sequence number. */
  async *checkpoints(thread: StoredThread, until = thread.seq): AsyncGenerator<StoredCheckpoint> {
    for (let after = 0; after < until;) {
      const page = await this.#ifStanding(thread, this.dependencies.store.checkpoints(thread.id, after));
      yield* page.filter(({ seq }) => seq <= until);
      after = page.at(-1)?.seq ?? until;
    }
  }

  /** Finds a thread's runs without folding them. */
  async starts(thread: StoredThread): Promise<RunStarts> {
    const starts = new Map<string, number>();
    let end = 0;
    for await (const { seq, data } of this.checkpoints(thread)) {
      starts.set((JSON.parse(data) as KeptCheckpoint).run.id, end);
      end = seq;
    }
    return thread.activeRunId ? starts.set(thread.activeRunId, end) : starts;
  }

  /** Whether a run that has ended, on any branch, has a message. */
  async hasMessage(thread: StoredThread, messageId: string): Promise<boolean> {
    for await (const { data } of this.checkpoints(thread))
      if ((JSON.parse(data) as KeptCheckpoint).messages.some(({ id }) => id === messageId)) return true;
    return false;
  }

  /** What it takes to unpack the events after a sequence number. */
  async basesAt(thread: StoredThread, after: number): Promise<string[]> {
    const bases: string[] = [];
    let end = 0;
    for await (const { seq, data } of this.checkpoints(thread, after)) {
      if (mayHaveBases(data)) advance(bases, JSON.parse(data) as KeptCheckpoint);
      end = seq;
    }
    for await (const page of this.pages(thread, end, after)) for (const json of page) unpacked(bases, json);
    return Array.from(bases, (text) => text ?? '');
  }

  /** Folds a thread from its checkpoints, and from its events where those end. */
  async load(
    thread: StoredThread | undefined,
    { onTail, most = Infinity }: LoadOptions = {},
  ): Promise<LoadedThread> {
    const log = new ThreadLog(({ message }) =>
      this.dependencies.logger.warn(message, { threadId: thread?.id }),
    );
    const starts = new Map<string, number>();
    const settledBases: string[] = [];
    if (!thread) return { log, starts, settledBases, bases: [] };

    const checkpoints: KeptCheckpoint[] = [];
    let end = 0;
    for await (const { seq, data } of this.checkpoints(thread)) {
      if ((most -= data.length) < 0) throw new RangeError('The thread is too large to fold here.');
      const checkpoint = JSON.parse(data) as KeptCheckpoint;
      checkpoints.push(checkpoint);
      advance(settledBases, checkpoint);
      starts.set(checkpoint.run.id, end);
      end = seq;
    }
    log.restore(checkpoints);
    if (thread.activeRunId) starts.set(thread.activeRunId, end);

    const bases = [...settledBases];
    for await (const page of this.pages(thread, end)) {
      for (const json of page) {
        const event = JSON.parse(unpacked(bases, json)) as AgentEvent;
        if (onTail?.(event, json.length) ?? true) log.apply(event);
      }
    }
    return { log, starts, settledBases, bases };
  }

  async #ifStanding<Page>(thread: StoredThread, reading: Promise<Page>): Promise<Page> {
    const page = await reading;
    if (!(await this.isStanding(thread))) throw threadNotFound();
    return page;
  }
}

function advance(bases: string[], { packedBases = [] }: KeptCheckpoint): void {
  for (const packing of packedBases) unpack(bases, packing);
}
