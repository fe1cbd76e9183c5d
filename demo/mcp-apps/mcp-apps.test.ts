import { describe, expect, test } from 'vitest';
import { answered, button, FRAMEWORKS, hasChromium, openDemo } from '../../test/demo.js';

describe.skipIf(!hasChromium)('the demo of MCP Apps', () => {
  test('draws an app from a server on stdio with the parts, and again on each other page', async () => {
    const { page, openTab } = await openDemo('/mcp-apps/react');
    await button(page, 'Plan a budget').click();
    await answered(page, 'Move the sliders');
    const { search } = new URL(page.url());

    for (const name of [...FRAMEWORKS, 'html']) {
      const tab = name === 'react' ? page : await openTab(`/mcp-apps/${name}${search}`);
      const card = tab.getByRole('group', { name: 'Budget Allocator' });
      await card.frameLocator('iframe').frameLocator('iframe').getByText('Allocated: $100,000').waitFor();
      expect(await tab.locator('iframe').count(), name).toBe(1);
    }
  });
});
