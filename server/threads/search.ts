import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Message } from 'heddle';
import { isRecord, tryParse } from '#basics';
import type { Checkpoint } from '#log';
import { textOf } from '#protocol';
import { isNotFound } from '../support/errors.js';
import type { LogReader } from './log/reader.js';
import type { StoredThread, ThreadStore } from '../store/store.js';
import { termsOf } from './terms.js';

/** Characters of one message that can be found. */
const LONGEST_TEXT = 200_000;

const stringsIn = (value: unknown): string[] =>
  typeof value === 'string'
    ? [value]
    : isRecord(value) || Array.isArray(value)
      ? Object.values(value).flatMap(stringsIn)
      : [];

function wordsOf(message: Message): string {
  if (message.role !== 'user' && message.role !== 'assistant') return '';
  const text = textOf(message).slice(0, LONGEST_TEXT);
  // In a tree of components, the keys are nothing that anyone read.
  const tree = text.startsWith('{"ui"') && tryParse(text);
  return tree ? stringsIn(tree).join(' ') : text;
}

/** Brings threads' words up to date. That happens before a search and in the background, so runs never pay for it. */
export async function indexThreads(
  store: ThreadStore,
  logs: LogReader,
  threads: readonly StoredThread[],
  isStopped = (): boolean => false,
): Promise<void> {
  for (const thread of threads) {
    if (isStopped()) return;
    const terms = termsOf(thread.name ?? '');
    const add = (messages: readonly Message[]): void => {
      for (const message of messages) for (const term of termsOf(wordsOf(message))) terms.add(term);
    };
    try {
      for await (const { data } of logs.checkpoints(thread)) add((JSON.parse(data) as Checkpoint).messages);
      await store.index!(thread, [...terms]);
    } catch (error) {
      if (!isNotFound(error)) throw error;
    }
    // SQLite answers without leaving the event loop's turn.
    await nextTurn();
  }
}
