import { firefox, type Browser, type BrowserContextOptions } from 'playwright-core';
import { insideOf, keepStyleOutOfScreenshots } from './inside.js';
import type { TestBrowser } from './test-browser.js';

/** What Playwright's own profile leaves on. */
const NO_REQUESTS_OF_ITS_OWN = {
  'app.normandy.enabled': false,
  'browser.region.network.url': '',
  'browser.topsites.contile.enabled': false,
  'dom.push.connection.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'network.captive-portal-service.enabled': false,
  'network.dns.disabled': true,
  'network.proxy.type': 0,
  'network.trr.mode': 5,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'toolkit.telemetry.enabled': false,
  'toolkit.telemetry.unified': false,
};

const LIKE_HEADLESS_CHROMIUM = { 'media.navigator.streams.fake': true, 'ui.useOverlayScrollbars': 1 };

/** Firefox ignores the data in a paste that a test makes up. */
const PASTE_WITH_DATA = `self.ClipboardEvent = new Proxy(ClipboardEvent, {
  construct: (Event, [type, init]) => Object.defineProperty(new Event(type, init), 'clipboardData', { value: init?.clipboardData }),
})`;

const [ALLOW, DENY] = [1, 2];

/** Firefox cannot emulate these for one context, so they are settings of a whole browser. */
const settingsOf = ({ colorScheme, reducedMotion, permissions }: BrowserContextOptions) => ({
  'permissions.default.microphone': permissions?.includes('microphone') ? ALLOW : DENY,
  'media.navigator.permission.disabled': !!permissions?.includes('microphone'),
  'layout.css.prefers-color-scheme.content-override': colorScheme === 'dark' ? 0 : 1,
  'ui.prefersReducedMotion': reducedMotion === 'reduce' ? 1 : 0,
});

async function start(executablePath: string, settings: Record<string, number | boolean>): Promise<Browser> {
  const browser = await firefox.launch({
    channel: 'moz-firefox',
    executablePath,
    // With this, Firefox ends itself rather than connect to another machine.
    env: { ...process.env, MOZ_DISABLE_NONLOCAL_CONNECTIONS: '1' },
    firefoxUserPrefs: { ...NO_REQUESTS_OF_ITS_OWN, ...LIKE_HEADLESS_CHROMIUM, ...settings },
  });
  // Playwright sends this command for each new context, and Firefox ESR does not know it.
  const session = insideOf(browser)._browserSession;
  const send = session.send.bind(session);
  session.send = async (method: string, parameters: object) =>
    method === 'emulation.setMediaFeaturesOverride' ? {} : send(method, parameters);
  return browser;
}

/** Stock Firefox, headless and with an empty profile, which Playwright drives over WebDriver BiDi. */
export function launchFirefox(executablePath: string): TestBrowser {
  const browsers = new Map<string, Browser>();
  return {
    async newContext(options = {}) {
      const settings = settingsOf(options);
      const key = JSON.stringify(settings);
      if (!browsers.has(key)) browsers.set(key, await start(executablePath, settings));
      const context = await browsers.get(key)!.newContext(options);
      await context.addInitScript(PASTE_WITH_DATA);
      return context.on('page', keepStyleOutOfScreenshots);
    },
    async close() {
      for (const browser of browsers.values()) await browser.close();
    },
  };
}
