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

/** The headless shell grants the microphone to all its contexts or to none, so those that have it get a second one. */
async function launchChromiumWithMicrophone(): Promise<TestBrowser> {
  const device = '--use-fake-device-for-media-stream';
  const refusing = await launchChromium(device, '--use-fake-ui-for-media-stream=deny');
  let granting: Promise<TestBrowser> | undefined;
  return {
    async newContext(options) {
      if (!options?.permissions?.includes('microphone')) return refusing.newContext(options);
      granting ??= launchChromium(device, '--use-fake-ui-for-media-stream');
      return (await granting).newContext(options);
    },
    async close() {
      await refusing.close();
      await (await granting)?.close();
    },
  };
}

export async function launchBrowser(): Promise<TestBrowser> {
  if (engine === 'firefox') return launchFirefox(findFirefox());
  if (engine === 'webkit') return launchWebKit(findWebKit());
  return launchChromiumWithMicrophone();
}
