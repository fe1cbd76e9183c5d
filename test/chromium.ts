import { chromium, type Browser } from 'playwright-core';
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
