import { setTimeout as delay } from 'node:timers/promises';

/** Gives the items on a schedule that does not drift: `count` of them every `intervalMs`. */
export async function* paced(items, intervalMs, count = 1) {
  const began = performance.now();
  for (const [i, item] of items.entries()) {
    if (i % count === 0) await delay(Math.max(0, began + (i / count) * intervalMs - performance.now()));
    yield item;
  }
}
