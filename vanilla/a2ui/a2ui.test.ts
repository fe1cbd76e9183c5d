import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { activity, data, PANEL, surface } from '../../test/a2ui.js';
import {
  answered,
  ask,
  button,
  chatTag,
  EMBED,
  expectFocus,
  hasChromium,
  openPage,
  violations,
} from '../../test/view/harness.js';

const name = { path: '/name' };
const FORM = surface(
  {
    root: ['Column', { children: ['tabs', 'modal', 'status'] }],
    tabs: [
      'Tabs',
      {
        tabs: [
          { title: 'First', child: 'name' },
          { title: 'Second', child: 'when' },
          { title: 'Third', child: 'pick' },
        ],
      },
    ],
    name: [
      'TextField',
      {
        label: 'Name',
        value: name,
        checks: [{ condition: { call: 'required', args: { value: name } }, message: 'Needed' }],
      },
    ],
    when: ['DateTimeInput', { label: 'When', value: { path: '/when' }, enableDate: true, enableTime: true }],
    pick: [
      'ChoicePicker',
      {
        label: 'Fruit',
        filterable: true,
        displayStyle: 'chips',
        value: { path: '/fruit' },
        options: ['Pear', 'Fig', 'Plum'].map((value) => ({ label: value, value })),
      },
    ],
    modal: ['Modal', { trigger: 'open', content: 'send' }],
    open: ['Button', { child: 'more', action: { event: { name: 'never' } } }],
    more: ['Text', { text: 'More' }],
    send: [
      'Button',
      {
        child: 'icon',
        accessibility: { label: 'Order' },
        action: { event: { name: 'order', context: { all: { path: '/' } } } },
      },
    ],
    icon: ['Icon', { name: 'send' }],
    status: ['Text', { text: { path: '/status' }, variant: 'caption', accessibility: { live: 'polite' } }],
  },
  { when: '2026-07-15T17:00:00Z' },
);

describe.skipIf(!hasChromium)('a surface in the chat', () => {
  test('works by keyboard, in a dark popup that reads right to left on a phone', async () => {
    const { page, agent } = await openPage(
      [
        [activity('a', FORM), 'Here'],
        [activity('b', [data('Ordered', '/status')]), 'Done'],
      ],
      {
        body: EMBED + chatTag('mode="popup" open theme="dark"'),
        root: 'dir="rtl"',
        css: 'heddle-chat::part(a2ui-tab) { letter-spacing: 1px }',
        context: { viewport: { width: 360, height: 700 }, timezoneId: 'Europe/Berlin' },
      },
    );
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    const tab = (title: string) => page.getByRole('tab', { name: title });
    await ask(page, 'Go', 'Here');
    await tab('First').focus();
    expect(await tab('First').evaluate((each) => getComputedStyle(each).letterSpacing)).toBe('1px');
    await press('Tab', 'Tab');
    await expectFocus(page.getByLabel('Name'));
    await press('Tab');
    await page.getByText('Needed').waitFor();
    expect(await page.getByLabel('Name').getAttribute('aria-invalid')).toBe('true');

    await tab('First').press('ArrowLeft');
    await expectFocus(tab('Second'));
    expect(await page.getByLabel('When').inputValue()).toBe('2026-07-15T19:00');
    await page.getByLabel('When').fill('2026-07-16T08:30');
    await tab('Second').press('End');
    await press('Tab', 'Tab', 'p', 'Tab', 'ArrowDown');
    await expectFocus(page.getByRole('radio', { name: 'Plum' }));
    expect(await violations(page)).toEqual([]);

    await press('Tab', 'Enter');
    const dialog = page.getByRole('dialog', { name: 'More' });
    await expectFocus(button(dialog, 'Close'));
    await press('Tab', 'Enter');
    await answered(page, 'Done');
    await expectFocus(button(dialog, 'Order'));
    await press('Escape');
    await expectFocus(button(page, 'More'));
    await page.locator('[aria-live=polite]').getByText('Ordered').waitFor();
    expect(await tab('Third').getAttribute('aria-selected')).toBe('true');
    expect(
      agent.requests.slice(1).map(({ forwardedProps }) => forwardedProps.a2uiAction.userAction.context),
    ).toEqual([{ all: { when: '2026-07-16T08:30:00+02:00', fruit: ['Plum'] } }]);
  });

  test('loads on first need, and has its later changes when a long thread scrolls back to it', async () => {
    const filler = Array.from({ length: 20 }, (_, index) => `Line ${index}\n\nmore\n\nand more`);
    const { page } = await openPage([
      'Hello',
      [activity('a', FORM), ...filler, activity('b', [data('Changed', '/status')]), 'End'],
    ]);
    const loaded = () =>
      page.evaluate(() =>
        performance.getEntriesByType('resource').some(({ name }) => name.includes('/a2ui')),
      );
    await ask(page, 'Hi', 'Hello');
    expect(await loaded()).toBe(false);
    await ask(page, 'Go', 'End');
    await expect.poll(loaded).toBe(true);
    await page.reload();
    await answered(page, 'End');
    expect(await page.getByText('Changed').count()).toBe(0);
    await button(page, 'Show earlier messages').dispatchEvent('click');
    await page.getByText('Changed').waitFor();
  });

  test('heddle.global.js fetches it from the runtime, and draws the page’s components in the page', async () => {
    const { page } = await openPage([[activity('a', PANEL), 'Here']], {
      body: `<script src="/global.js"></script>${chatTag()}`,
      files: { '/global.js': readFileSync('dist/heddle.global.js', 'utf8') },
      js: `const make = (tag, ...inside) => { const made = document.createElement(tag); made.append(...inside); return made; };
        chat.a2uiComponents = [
          { name: 'Panel', slots: ['footer'], render: ({ children, slots }) => make('section', ...children, slots.footer) },
          { name: 'Rating', render: ({ setValue }) => Object.assign(make('button', 'Five'), { onclick: () => setValue('value', 5) }) },
        ];`,
      css: 'section button { letter-spacing: 2px }',
      allow: /404/,
    });
    await ask(page, 'Go', 'Here');
    await button(page, 'Five').click();
    await page.getByText('Stars: 5').waitFor();
    expect(await button(page, 'Five').evaluate((each) => getComputedStyle(each).letterSpacing)).toBe('2px');
  });
});
