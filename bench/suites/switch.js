import { createClient } from 'heddle';
import { postRun, startRuntime, until } from '../harness/runtime.js';
import { runOf, textEvents } from '../workloads/events.js';
import { prose } from '../workloads/text.js';

export const title =
  'memory after switching between stored threads of 20 kB, each one new; client and server together';
export const unit = 'switches';
export const sizes = [100, 1000];
/** It counts bytes, which hardly vary. */
export const rounds = 1;

const THREADS = 1000;
const REPLY = prose(20_000);

function heapMegabytes() {
  globalThis.gc();
  return process.memoryUsage().heapUsed / 1e6;
}

export const contenders = {
  async Heddle(switches) {
    const { url } = await startRuntime(async function* (input) {
      yield* runOf(input, textEvents([REPLY]));
    });
    for (let i = 0; i < THREADS; i++) await postRun(url, `thread-${i}`);
    const chat = createClient({ url }).chat();
    for (let i = 0; i < switches; i++) {
      chat.switchThread(`thread-${i}`);
      await until(chat, ({ messages }) => messages.at(-1)?.content === REPLY);
    }
    const after = heapMegabytes();
    chat.dispose();
    return { 'heap MB': after };
  },
};
