import { chromium, type Browser, type Locator } from 'playwright-core';
import { expect } from 'vitest';
import { findProgram } from './programs.js';

const executablePath = findProgram({
  names: ['chromium', 'chromium-browser', 'google-chrome', 'Google Chrome'],
  setting: 'CHROMIUM_PATH',
  debianPackage: 'chromium',
  folders: ['/Applications/Google Chrome.app/Contents/MacOS'],
});

/** For `describe.skipIf(!hasChromium)`. */
export const hasChromium: boolean = executablePath !== undefined;

/** A headless browser with an empty profile, which makes no requests of its own. */
export const launchChromium = (...flags: string[]): Promise<Browser> =>
  chromium.launch({
    executablePath,
    args: [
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
 * Clicks inside a sandboxed frame. The frame has its own process, and until Chromium has drawn it in its
 * present place the mouse goes to the page instead. So this first waits until the target feels the mouse.
 */
export async function clickInFrame(target: Locator): Promise<void> {
  const isReached = async (): Promise<boolean> => {
    await target.hover();
    return target.evaluate((element) => element.matches(':hover'));
  };
  await expect.poll(isReached).toBe(true);
  await target.click();
}
