import type { Locator, Page } from 'playwright-core';
import { button, say } from './demo.js';

/** The smart home's three pages, for `describe.each`. */
export const HOME_PAGES = [
  { binding: 'React', path: '/smart-home/react' },
  { binding: 'Angular', path: '/smart-home/angular' },
  { binding: 'embed', path: '/embed/html' },
];

export const LEVELS_AT_FIRST = ['70%', '100%', 'Off', '45%', 'Off'];

/** The parts of the smart home, whether its chat is built by hand or ready-made. */
export function homeOn(page: Page) {
  const chat = page.locator('main.chat, heddle-chat');
  return {
    chat,
    /** The brightness of each light, in the page's own panel. */
    levels: page.locator('.panel, #lights').locator('.light span'),
    /** The names of the lights and scenes that replies have drawn. */
    drawn: chat.locator('.light strong, .scene strong'),
    alert: chat.getByRole('alert').filter({ hasText: /\S/ }),
    /** The names of the tools whose calls have this status. */
    calls: (status: 'complete' | 'error'): Locator =>
      chat.locator(`details[data-status=${status}] [part=name]`),
    /** Says something, and waits until the chat is at rest again, however that came about. */
    async converse(text: string, timeout?: number): Promise<void> {
      await say(page, text);
      await chat.locator('.message', { hasText: text }).last().waitFor();
      await button(chat, 'Stop').waitFor({ state: 'hidden', timeout });
    },
  };
}
