import { expect, test } from 'vitest';
import { button, hasChromium, openDemo } from '../../test/demo.js';

test.skipIf(!hasChromium)(
  'a form turns into its confirmation, and the page draws its own component',
  async () => {
    const { page } = await openDemo('/a2ui/html');
    await button(page, 'Book a table').click();
    await page.getByLabel('Name').fill('Ada');
    await page.getByLabel('Guests').press('ArrowRight');
    await page.getByText('3 guests at 19:30').waitFor();
    await button(page, 'Book').click();
    await page.locator('.markdown').getByText('See you tonight.').waitFor();
    await page.reload();
    await page.getByText('A table for 3 is booked for Ada.').waitFor();
    expect(await page.locator('.a2ui-surface').count()).toBe(1);

    await button(page, 'Menu').click();
    await page.getByText('€23.50').waitFor();
    await button(page, 'Review').click();
    await button(page, '2 of 5').click();
    await button(page, 'Send review').click();
    await page.locator('.markdown').getByText('Thank you for the 2 stars.').waitFor();
  },
);
