import { chromium, type Browser, type Locator } from 'playwright-core';
import { expect } from 'vitest';
import { findProgram } from './programs.js';

// The whole browser builds a window for each test, which costs more than most tests do. The headless shell does not.
const executablePath = findProgram({
  names: ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome', 'Google Chrome'],
  setting: 'CHROMIUM_PATH',
  debianPackage: 'chromium-headless-shell',
  folders: ['/Applications/Google Chrome.app/Contents/MacOS'],
});

/** For `describe.skipIf(!hasChromium)`. */
export const hasChromium: boolean = executablePath !== undefined;

/** A headless browser with an empty profile, which makes no requests of its own. */
export const launchChromium = (...flags: string[]): Promise<Browser> =>
  chromium.launch({
    executablePath,
    args: [
      // As in the whole browser, another site's frame or a sandboxed one gets a process of its own.
      '--site-per-process',
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      ...flags,
    ],
  });

/**
 * Waits until an element in a sandboxed frame takes input. The frame has its own process, which learns late that
 * it has been placed, has moved or is no longer inert. So this waits until the target feels the mouse, and has
 * stayed where it was meanwhile.
 */
export async function reachInFrame(target: Locator): Promise<void> {
  const place = async (): Promise<string> => JSON.stringify(await target.boundingBox());
  const isReached = async (): Promise<boolean> => {
    const before = await place();
    await target.hover();
    return (await target.evaluate((element) => element.matches(':hover'))) && (await place()) === before;
  };
  await expect.poll(isReached).toBe(true);
}

export async function clickInFrame(target: Locator): Promise<void> {
  await reachInFrame(target);
  await target.click();
}
