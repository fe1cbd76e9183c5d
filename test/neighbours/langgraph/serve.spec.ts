import { describe, expect, test } from 'vitest';
import { startCli } from '../../cli.js';
import { scratchFile } from '../../runtime.js';
import { button, expectTexts, hasChromium, replies, say, visit } from '../../view/harness.js';
import { Neighbour } from '../harness/neighbour.js';

const neighbour = new Neighbour('langgraph');

describe.skipIf(!hasChromium)('`heddle serve --agent` in Chromium', () => {
  test('shows a streamed reply, a tool card, and an approval whose Decline does not act', async () => {
    const { url } = await startCli(['--agent', `${neighbour.url}/`, '--sqlite', scratchFile()]);
    const { page } = await visit(url, { context: { viewport: { width: 1100, height: 800 } } });
    const lastReply = replies(page).last();

    const pause = neighbour.model.pauseNextReply();
    await say(page, 'Good morning');
    await expectTexts(lastReply).toEqual(['You']);
    pause.resume();
    await expectTexts(lastReply).toEqual(['You said: Good morning']);

    await say(page, 'Weather in Oslo');
    await page.locator('details[data-status=complete]', { hasText: 'get_weather' }).waitFor();
    await expectTexts(lastReply).toEqual(['The tool said: Sunny in Oslo']);

    await say(page, 'Drop users');
    await page.getByText('Drop users?').waitFor();
    await button(page, 'Decline').click();
    await expectTexts(lastReply).toEqual(['The tool said: The user refused']);
    expect(neighbour.dropped).toEqual([]);

    await say(page, 'Drop orders');
    await button(page, 'Approve').click();
    await expectTexts(lastReply).toEqual(['The tool said: Dropped']);
    expect(neighbour.dropped).toEqual(['orders']);
    // Naming the thread asked the graph nothing.
    await expectTexts(page.locator('.thread-button')).toEqual([expect.stringContaining('Good morning')]);
    expect(neighbour.model.prompts).toHaveLength(7);
  });
});
