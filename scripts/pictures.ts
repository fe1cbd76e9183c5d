// Takes the manual's pictures from the demos, on their scripted model. `npm run pictures -- chat tools` takes some.
import type { Page } from 'playwright-core';
import { buildAssets } from '../demo/server/assets.js';
import { startDemo } from '../demo/server/start.js';
import { launchChromium } from '../test/chromium.js';
import { savePicture } from '../test/pictures.js';

interface Picture {
  readonly path: string;
  readonly size: readonly [width: number, height: number];
  readonly colorScheme?: 'dark';
  /** The element to show, in place of the whole page. */
  readonly only?: string;
  readonly stage: (page: Page) => Promise<unknown>;
}

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const box = (page: Page) => page.getByLabel('Message', { exact: true });

/** Sends a message, and waits until the turn has ended with `expected` on the page. */
async function ask(page: Page, text: string, expected: string): Promise<void> {
  await box(page).fill(text);
  await box(page).press('Enter');
  await page.getByText(expected).filter({ visible: true }).first().waitFor();
  await button(page, 'Stop').waitFor({ state: 'hidden' });
}

const setOnChat = (page: Page, properties: object) =>
  page
    .locator('heddle-chat')
    .evaluate((chat, properties) => void Object.assign(chat, properties), properties);

async function scrollTo(page: Page, text: string): Promise<void> {
  await page.getByText(text, { exact: true }).hover();
  await page.mouse.wheel(0, -1);
  await page.getByText(text, { exact: true }).evaluate((element) => element.scrollIntoView());
}

const PICTURES: Record<string, Picture> = {
  'smart-home': {
    path: '/smart-home/react',
    size: [1200, 700],
    async stage(page) {
      await ask(page, 'Dim the kitchen to 20', 'Kitchen is 20%');
      await button(page, 'New chat').click();
      await ask(page, 'Show all scenes', 'You have 4 scenes');
    },
  },
  chat: {
    path: '/embed/html',
    size: [960, 780],
    async stage(page) {
      await page.locator('heddle-chat').evaluate((chat) => chat.setAttribute('mode', 'popup'));
      await ask(page, 'Dim the kitchen to 20', 'Kitchen is');
    },
  },
  embed: {
    path: '/embed/html',
    size: [960, 600],
    stage: (page) => ask(page, 'Set up movie night', 'Movie night is on'),
  },
  components: {
    path: '/sales/react',
    size: [1120, 720],
    async stage(page) {
      await ask(page, 'How did the quarter go?', 'against a target');
      await scrollTo(page, 'How did the quarter go?');
    },
  },
  theming: {
    path: '/sales/react',
    size: [960, 820],
    colorScheme: 'dark',
    stage: (page) => ask(page, 'Break revenue down by region', '46%'),
  },
  threads: {
    path: '/sales/react',
    size: [960, 570],
    async stage(page) {
      await ask(page, 'Break revenue down by region', '46%');
      await button(page, 'New chat').click();
      await ask(page, 'How did the quarter go?', 'against a target');
      await button(page, 'New chat').click();
      await ask(page, 'Which deals are open?', '$180k');
    },
  },
  parts: {
    path: '/trip-planner/react',
    size: [1200, 560],
    stage: (page) => ask(page, 'What’s the weather in Lisbon?', '24°C'),
  },
  tools: {
    path: '/trip-planner/react',
    size: [1200, 660],
    only: 'main.chat',
    async stage(page) {
      await ask(page, 'Find flights to Oslo', 'HD302');
      await ask(page, 'Book the cheapest', 'Approve');
    },
  },
  state: {
    path: '/trip-planner/react',
    size: [1200, 680],
    stage: (page) => ask(page, 'Plan two days in Lisbon', 'relaxed pace'),
  },
  composer: {
    path: '/embed/html',
    size: [480, 500],
    only: '[part~=panel]',
    async stage(page) {
      const rooms = ['Living room', 'Kitchen', 'Bedroom'];
      await setOnChat(page, { mentions: rooms.map((name) => ({ name, description: 'A light' })) });
      await page.getByPlaceholder('Ask about your lights').pressSequentially('Turn off @');
      await page.getByRole('option', { name: 'Kitchen' }).waitFor();
    },
  },
  markdown: {
    path: '/replies/react',
    size: [820, 980],
    async stage(page) {
      await ask(page, 'Help me plan a twill', 'The Jacquard machine');
      await page.locator('math').first().waitFor();
      await scrollTo(page, 'How much yarn');
    },
  },
  replies: {
    path: '/replies/react',
    size: [820, 720],
    async stage(page) {
      await ask(page, 'Help me plan a twill', 'The Jacquard machine');
      await page.locator('.usage').waitFor();
    },
  },
  'open-generative-ui': {
    path: '/open-ui/react',
    size: [820, 720],
    async stage(page) {
      await ask(page, 'Build me a calculator', 'Click the keys');
      await page.frameLocator('iframe').getByRole('button', { name: '=' }).hover();
    },
  },
  'mcp-apps': {
    path: '/mcp-apps/html',
    size: [820, 1090],
    async stage(page) {
      await ask(page, 'Help me plan a budget', 'Move the sliders');
      await page.frameLocator('iframe').frameLocator('iframe').getByText('Allocated: $100,000').hover();
    },
  },
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PICTURES);
const unknown = names.find((name) => !PICTURES[name]);
if (unknown) throw new Error(`There is no picture "${unknown}". Choose from: ${Object.keys(PICTURES)}`);

const assets = await buildAssets();
const browser = await launchChromium();
try {
  for (const name of names) {
    const { path, size, colorScheme, only, stage } = PICTURES[name]!;
    const server = await startDemo({ port: 0, database: ':memory:', assets, pace: () => {} });
    const viewport = { width: size[0], height: size[1] };
    const page = await browser.newPage({ viewport, colorScheme, reducedMotion: 'reduce' });
    try {
      await page.goto(server.url + path);
      await stage(page);
      await savePicture(name, page, only);
      console.log(`docs/pictures/${name}.png`);
    } finally {
      await page.close();
      await server.close();
    }
  }
} finally {
  await browser.close();
}
