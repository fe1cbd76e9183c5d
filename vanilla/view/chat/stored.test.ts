import { describe, expect, test } from 'vitest';
import { noise } from '../../../test/graph-agent.js';
import { gate, testClient } from '../../../test/runtime.js';
import {
  ask,
  button,
  chatTag,
  EMBED,
  expectTexts,
  hasChromium,
  openPage,
  PIXEL,
  replies,
  violations,
} from '../../../test/view/harness.js';

/** A picture with bytes after its end, which make it large enough to be stored apart. */
const pictureOf = (seed: number) => Buffer.concat([PIXEL, noise(9000, seed)]).toString('base64');

async function openPhotos() {
  const { page, url, agent } = await openPage(() => 'Seen', {
    body: EMBED + chatTag('thread-id="t"'),
    context: { viewport: { width: 700, height: 500 } },
  });
  const chat = testClient({ url }).chat({ threadId: 't' });
  for (let seed = 0; seed < 8; seed++)
    await chat.send([
      { type: 'text', text: `Photo ${seed}` },
      { type: 'image', source: { type: 'data', mimeType: 'image/png', value: pictureOf(seed) } },
    ]);
  return { page, agent };
}

describe.skipIf(!hasChromium)('a stored thread', () => {
  test('shows before its photos, and fetches those that come into sight', async () => {
    const { page, agent } = await openPhotos();
    const { wait, open } = gate();
    let fetched = 0;
    await page.route('**/files/*', (route) => (fetched++, wait.then(() => route.continue())));
    await page.reload();
    await expectTexts(replies(page)).toEqual(Array(8).fill('Seen'));
    open();
    const photos = page.locator('.user-message img');
    await expect.poll(() => photos.last().getAttribute('src')).toBe(`data:image/png;base64,${pictureOf(7)}`);
    expect([fetched < 8, await photos.first().getAttribute('src')]).toEqual([true, null]);
    await photos.first().locator('..').scrollIntoViewIfNeeded();
    await expect.poll(() => photos.first().getAttribute('src')).toContain(pictureOf(0));

    await button(page, 'Regenerate').last().click();
    await expect.poll(() => agent.requests.length).toBe(9);
    expect(agent.requests[8]!.messages).toEqual(agent.requests[7]!.messages);
  });

  test('has all its files for a script that asks for the chat later', async () => {
    const { page } = await openPhotos();
    await page.reload();
    await expectTexts(replies(page)).toEqual(Array(8).fill('Seen'));
    await expect
      .poll(() => page.evaluate('chat.chat.snapshot.messages[0]?.content[1].source.value'))
      .toBe(pictureOf(0));
  });

  test('keeps a thumb and its comment after a reload', async () => {
    const { page } = await openPage(['Hello'], { body: EMBED + chatTag('feedback') });
    const given = () => page.evaluate('[...chat.chat.snapshot.feedback.values()]');
    await ask(page, 'Hi', 'Hello');
    await button(page, 'Bad response').click();
    await page.getByRole('textbox', { name: 'Tell us more' }).fill('Too short');
    expect(await violations(page)).toEqual([]);
    const stored = page.waitForResponse((response) => !!response.request().postData()?.includes('Too short'));
    await button(page, 'Send feedback').click();
    await stored;
    await page.reload();
    await expect.poll(() => button(page, 'Bad response').getAttribute('aria-pressed')).toBe('true');
    expect(await given()).toEqual([{ rating: 'down', comment: 'Too short' }]);
  });
});
