import type { Locator, Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import {
  animationsOver,
  ask,
  box,
  button,
  chatTag,
  EMBED,
  hasChromium,
  nextFrames,
  openPage,
  RICH_REPLY,
} from './harness.js';

const PHONE = { width: 360, height: 740 };
/** What the keyboard leaves of the screen. */
const LEFT = 400;

/** No browser on a desktop has an on-screen keyboard, so this stands in for its visual viewport. */
const TOUCH_SCREEN = `Object.defineProperty(navigator, 'maxTouchPoints', { value: 5 });
  var sight = {};
  const real = visualViewport;
  const fake = Object.defineProperties(new EventTarget(), {
    height: { get: () => sight.height ?? real.height },
    width: { get: () => real.width },
    scale: { get: () => sight.scale ?? 1 },
    offsetTop: { get: () => sight.offsetTop ?? 0 },
    pageTop: { get: () => scrollY + fake.offsetTop },
  });
  real.onresize = () => fake.dispatchEvent(new Event('resize'));
  Object.defineProperty(self, 'visualViewport', { value: fake });`;

interface Sight {
  readonly height?: number;
  readonly offsetTop?: number;
  readonly scale?: number;
}

const setSight = (page: Page, sight: Sight, type = 'resize') =>
  page.evaluate(`sight = ${JSON.stringify(sight)}; visualViewport.dispatchEvent(new Event('${type}'))`);

const IN_AN_ARTICLE = 'main { height: auto; padding: 200px 0 900px }';
const LAYOUTS = {
  'a popup': { attributes: 'mode="popup" open', css: '' },
  'a sidebar': { attributes: 'mode="sidebar" open', css: '' },
  'an inline chat that fills the page': { attributes: '', css: '' },
  'an inline chat in an article': { attributes: '', css: `${IN_AN_ARTICLE} heddle-chat { height: 520px }` },
  'an inline chat as tall as its messages': { attributes: '', css: IN_AN_ARTICLE },
};
type Layout = keyof typeof LAYOUTS;
const layouts = Object.keys(LAYOUTS) as Layout[];

async function openPhone(layout: Layout) {
  const { attributes, css } = LAYOUTS[layout];
  const { page } = await openPage([`${RICH_REPLY}\n\nThe end.`], {
    body: `<script src="/phone.js"></script>${EMBED}${chatTag(attributes)}<input aria-label="Other" id="other">`,
    files: { '/phone.js': TOUCH_SCREEN },
    css: `${css} #other { position: fixed; top: 0; width: 9px }`,
    context: { viewport: PHONE },
  });
  await ask(page, 'How did we do?', 'The end.');
  await animationsOver(page);
  await page.evaluate('scrollTo(0, 0)');
  return page;
}

/** All of the element is on the visible part of the screen, and nothing clips or covers it. */
const expectInSight = (locator: Locator) =>
  expect
    .poll(() =>
      locator.evaluate((element) => {
        const { top, bottom, left, width } = element.getBoundingClientRect();
        const { offsetTop, height } = visualViewport!;
        const isHit = (y: number) =>
          element.contains((element.getRootNode() as ShadowRoot).elementFromPoint(left + width / 2, y));
        return top > offsetTop - 1 && bottom < offsetTop + height + 1 && isHit(top + 2) && isHit(bottom - 2);
      }),
    )
    .toBe(true);

async function expectComposerInSight(page: Page) {
  await expectInSight(box(page));
  await expectInSight(button(page, 'Send'));
}

const placeOfComposer = (page: Page) =>
  box(page).evaluate((input) => Math.round(input.getBoundingClientRect().top + scrollY));

describe.skipIf(!hasChromium)('with the on-screen keyboard open at 360 px', () => {
  test.each(layouts)('%s fits above a keyboard that covers the page, until that closes', async (layout) => {
    const page = await openPhone(layout);
    const before = await placeOfComposer(page);
    await setSight(page, { height: LEFT });
    await expectComposerInSight(page);
    await expectInSight(button(page, 'New chat'));
    await expectInSight(page.locator('.markdown').getByText('The end.'));

    await setSight(page, {});
    await expect.poll(() => placeOfComposer(page)).toBe(before);
  });

  test.each(layouts)('%s keeps its composer in sight when the keyboard shrinks the page', async (layout) => {
    const page = await openPhone(layout);
    await page.setViewportSize({ ...PHONE, height: LEFT });
    await expectComposerInSight(page);
  });

  test('the chat goes along when the browser pans to the text box', async () => {
    const page = await openPhone('a popup');
    await setSight(page, { height: LEFT });
    for (const offsetTop of [PHONE.height - LEFT, 120]) {
      await setSight(page, { height: LEFT, offsetTop }, 'scroll');
      await expectComposerInSight(page);
      await expectInSight(button(page, 'New chat'));
    }
  });

  test('a long draft under a tall keyboard pushes out the header, and not Send', async () => {
    const page = await openPhone('a popup');
    await setSight(page, { height: 280 });
    await box(page).fill('Line\n'.repeat(30));
    await expectInSight(button(page, 'Send'));
  });

  test('a message that is being edited stays in sight', async () => {
    const page = await openPhone('a popup');
    await button(page, 'Edit').press('Enter');
    await setSight(page, { height: LEFT });
    await expectInSight(page.locator('.user-message textarea'));
  });

  test.each([
    ['the reader zooms in', { height: LEFT, scale: PHONE.height / LEFT }, 'textarea'],
    ['the keyboard is for another field', { height: LEFT }, '#other'],
  ])('the chat has its usual size when %s', async (_, sight, field) => {
    const page = await openPhone('an inline chat that fills the page');
    const before = await placeOfComposer(page);
    await setSight(page, { height: LEFT });
    await expectComposerInSight(page);
    await setSight(page, sight);
    await page.locator(field).focus();
    await nextFrames(page);
    expect(await placeOfComposer(page)).toBe(before);
  });
});
