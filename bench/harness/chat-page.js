import { EventEmitter, once } from 'node:events';
import { runOf, textEvents } from '../workloads/events.js';
import { paced } from '../workloads/pace.js';
import { history } from '../workloads/text.js';
import { mainThreadTime, servePage, settled, withPage } from './browser.js';
import { buildPage } from './build-page.js';

const INTERVAL_MS = 5;

/**
 * Opens a chat page after some earlier messages.
 *
 * @param use Gets the page, and a function that sends a message and answers it with the given deltas. That
 * measures from the reply's first event until its end is drawn.
 */
export async function withChat(name, messages, use) {
  const progress = new EventEmitter();
  const server = await servePage(await buildPage(name), async function* (input) {
    const start = once(progress, 'start');
    progress.emit('asked');
    const [deltas] = await start;
    yield* paced(runOf(input, textEvents(deltas, crypto.randomUUID())), INTERVAL_MS);
    progress.emit('sent');
  });

  async function reply(page, deltas) {
    const asked = once(progress, 'asked', { signal: AbortSignal.timeout(120_000) });
    await page.locator('textarea:visible').first().fill('Go');
    await settled(page);
    await page.keyboard.press('Enter');
    await asked;
    await settled(page);
    return mainThreadTime(page, () => {
      progress.emit('start', deltas);
      return once(progress, 'sent');
    });
  }

  try {
    return await withPage(server.url, history(messages), (page) =>
      use(page, (deltas) => reply(page, deltas)),
    );
  } finally {
    server.close();
  }
}
