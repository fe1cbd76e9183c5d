import { inject } from 'vitest';
import { launchChromium } from '../chromium.js';
import { launchFirefox } from './firefox.js';
import { findFirefox, findWebKit } from './programs.js';
import type { TestBrowser } from './test-browser.js';
import { launchWebKit } from './webkit/index.js';

export type Engine = 'chromium' | 'firefox' | 'webkit';

declare module 'vitest' {
  interface ProvidedContext {
    engine?: Engine;
  }
}

/** The browser that this run is for. Only `npm run test:browsers` names another than Chromium. */
export const engine: Engine = inject('engine') ?? 'chromium';

export async function launchBrowser(): Promise<TestBrowser> {
  if (engine === 'firefox') return launchFirefox(findFirefox());
  if (engine === 'webkit') return launchWebKit(findWebKit());
  return launchChromium('--use-fake-device-for-media-stream');
}
