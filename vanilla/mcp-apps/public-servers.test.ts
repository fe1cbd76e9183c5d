import { createServer as basic } from '@modelcontextprotocol/server-basic-vanillajs';
import { createServer as budget } from '@modelcontextprotocol/server-budget-allocator';
import { createServer as monitor } from '@modelcontextprotocol/server-system-monitor';
import { describe, expect, test } from 'vitest';
import { behindMiddleware, withModel } from '../../test/mcp/routes.js';
import { serveMcp } from '../../test/mcp/servers.js';
import {
  answered,
  ask,
  button,
  chatTag,
  EMBED,
  expectTexts,
  hasChromium,
  openPage,
  say,
} from '../../test/view/harness.js';

const routes = { 'the middleware': behindMiddleware, mcpServers: withModel };

describe.skipIf(!hasChromium)('the three public servers', () => {
  test.each(Object.entries(routes))('work in two lines of HTML, through %s', async (_, route) => {
    const servers = await Promise.all([basic, budget, monitor].map((create) => serveMcp(create)));
    const { agent, release } = route(...servers.map(({ url }) => url));
    const { page } = await openPage([], {
      body: EMBED + chatTag('thread-id="one"'),
      runtime: { agents: { default: agent } },
      context: { viewport: { width: 900, height: 1000 } },
    });
    const appAt = (index: number) => page.locator('iframe').nth(index).contentFrame().frameLocator('iframe');
    const toolCalls = () => servers[0]!.sent('tools/call').length;
    const time = appAt(0).locator('#server-time');

    await ask(page, 'get-time', 'There it is.');
    await expect.poll(() => time.textContent()).toMatch(/^\d{4}-.*Z$/);
    const first = await time.textContent();

    await say(page, 'Wait');
    await button(page, 'Stop').waitFor();
    await appAt(0).getByRole('button', { name: 'Get Server Time' }).click();
    await expect.poll(() => time.textContent()).not.toBe(first);
    expect(await time.textContent()).toMatch(/^\d{4}-.*Z$/);
    expect(await button(page, 'Stop').isVisible()).toBe(true);
    release();
    await answered(page, 'Heard.');

    await appAt(0).locator('textarea').fill('From the app');
    await appAt(0).getByRole('button', { name: 'Send Message' }).click();
    await expectTexts(page.locator('.bubble')).toEqual(['get-time', 'Wait', 'From the app']);
    await expect.poll(() => page.locator('.assistant-message').getByText('Heard.').count()).toBe(2);

    await page.reload();
    await expect.poll(() => time.textContent()).toBe(first);
    expect(toolCalls()).toBe(2);

    await say(page, 'get-budget-data');
    await appAt(1).getByText('Allocated: $100,000').waitFor();
    await button(page, 'Stop').waitFor({ state: 'hidden' });
    await say(page, 'get-system-info');
    await expect.poll(() => appAt(2).locator('#memory-percent').textContent()).toMatch(/^[1-9]\d*%$/);
    const polls = () =>
      servers[2]!.sent('tools/call').filter(({ params }) => params.name === 'poll-system-stats');
    await expect.poll(() => polls().length).toBeGreaterThan(1);
  });
});
