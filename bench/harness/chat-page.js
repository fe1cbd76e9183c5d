import { EventEmitter, once } from 'node:events';
import { runOf, textEvents } from '../workloads/events.js';
import { history, split } from '../workloads/text.js';
import { buildPage, mainThreadTime, paced, servePage, settled, withPage } from './browser.js';

const INTERVAL_MS = 5;

/**
 * Sends a message in a chat page, and measures from the reply's first event until its end is drawn.
 *
 * @param check Throws unless the page shows the reply.
 */
export async function streamIntoChat(name, { messages, reply, deltaLength = 4, check }) {
  const progress = new EventEmitter();
  const server = await servePage(await buildPage(name), async function* (input) {
    const start = once(progress, 'start');
    progress.emit('asked');
    await start;
    yield* paced(runOf(input, textEvents(split(reply, deltaLength))), INTERVAL_MS);
    progress.emit('sent');
  });
  try {
    return await withPage(server.url, history(messages), async (page) => {
      const asked = once(progress, 'asked');
      await page.locator('textarea').fill('Go');
      await settled(page);
      await page.keyboard.press('Enter');
      await asked;
      await settled(page);
      const time = await mainThreadTime(page, () => {
        progress.emit('start');
        return once(progress, 'sent');
      });
      await check(page);
      return time;
    });
  } finally {
    server.close();
  }
}
