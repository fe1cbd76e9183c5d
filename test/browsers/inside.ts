import type { Page } from 'playwright-core';

/**
 * The object on Playwright's server side that stands behind one of its API. It is no public interface, so run this
 * suite after an update of Playwright.
 */
export const insideOf = (object: object): any => (object as any)._connection.toImpl(object);

/** Before a screenshot, Playwright would add a `<style>`, which the fixtures' CSP reports. */
export function keepStyleOutOfScreenshots(page: Page): void {
  insideOf(page).delegate.shouldToggleStyleSheetToSyncAnimations = () => false;
}
