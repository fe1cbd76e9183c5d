import { HeddleError, type Message } from 'heddle';
import { Erasure, type Checkpoint } from '#log';
import { firstSegmentId, textOf } from '#protocol';
import { needs, threadLocked, threadNotFound } from '../support/errors.js';
import type { LogReader } from '../threads/log/reader.js';
import { rewriteLog } from '../threads/log/rewrite.js';
import type { Dependencies } from '../wiring/dependencies.js';
import type { StoredThread } from '../store/store.js';
import { termsOf } from '../threads/terms.js';

/** Takes a message out of a thread for good. The caller holds the thread's lock. */
export async function erase(
  { store, channels }: Dependencies,
  logs: LogReader,
  thread: StoredThread,
  messageId: string,
): Promise<void> {
  const rewrite = needs(store.rewrite, 'erase a message');
  if (thread.activeRunId) throw threadLocked();
  // A backend's snapshots may have changed it from run to run, or have it whole where it came in segments.
  const versions: Message[] = [];
  let firstPromptId: string | undefined;
  for await (const { data } of logs.checkpoints(thread)) {
    const { messages } = JSON.parse(data) as Checkpoint;
    firstPromptId ??= messages.find(({ role }) => role === 'user')?.id;
    versions.push(...messages.filter(({ id }) => firstSegmentId(id) === firstSegmentId(messageId)));
  }
  if (!versions.length) throw new HeddleError('not-found', 'There is no such message in this thread.');

  const erasure = new Erasure(versions);
  const log = await rewriteLog(logs, thread, (event) => erasure.apply(event));
  const words = termsOf(versions.map(textOf).join(' '));
  const namesIt =
    messageId === firstPromptId && [...termsOf(thread.name ?? '')].some((term) => words.has(term));
  const rewritten = await rewrite({ ...log, name: namesIt ? null : thread.name });
  if (!rewritten) throw threadNotFound();
  channels.changed(rewritten);
  channels.amended(rewritten);
}
