import type { AgentEvent } from 'heddle';
import { fileIdsIn, ThreadLog } from '#log';
import type { Rewrite } from '../../store/extras.js';
import type { StoredCheckpoint, StoredThread } from '../../store/store.js';
import { Packer, unpacked } from './packer.js';
import type { LogReader } from './reader.js';

/** Makes a thread's log anew, with each event changed. The thread must have no active run. */
export async function rewriteLog(
  logs: LogReader,
  thread: StoredThread,
  change: (event: AgentEvent) => AgentEvent,
): Promise<Omit<Rewrite, 'name'>> {
  const log = new ThreadLog(() => {});
  const [events, checkpoints]: [StoredCheckpoint[], StoredCheckpoint[]] = [[], []];
  const fileIds = new Set<string>();
  const oldBases: string[] = [];
  const newBases: string[] = [];
  let packer = new Packer([]);
  let seq = 0;

  for await (const page of logs.pages(thread, 0)) {
    const texts = page.map((stored) => {
      const event = change(JSON.parse(unpacked(oldBases, stored)) as AgentEvent);
      const json = JSON.stringify(event);
      const text = packer.pack(event, json);
      unpacked(newBases, text);
      for (const id of fileIdsIn(json)) fileIds.add(id);
      log.apply(event);
      seq++;
      if (!log.active) {
        checkpoints.push({ seq, data: JSON.stringify(packer.keep(log.checkpoint(log.latestId)!)) });
        packer = new Packer([...newBases]);
      }
      return text;
    });
    events.push({ seq, data: texts.join('\n') });
  }
  return { threadId: thread.id, seq, events, checkpoints, fileIds: [...fileIds] };
}
