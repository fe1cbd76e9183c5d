import type { Browser } from 'playwright-core';

/** As much of a browser as Chromium, Firefox and WebKit can all offer. */
export type TestBrowser = Pick<Browser, 'newContext' | 'close'>;
