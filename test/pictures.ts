import { execFileSync } from 'node:child_process';
import { mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';

const FOLDER = join(import.meta.dirname, '../docs/pictures');
const MAX_BYTES = 80_000;

/** Saves what a page shows, or one element of it, as a picture of the manual. It needs ImageMagick. */
export async function savePicture(name: string, page: Page, selector?: string): Promise<void> {
  await page.mouse.move(0, 0);
  const input = await (selector ? page.locator(selector) : page).screenshot({ animations: 'disabled' });
  const path = join(FOLDER, `${name}.png`);
  mkdirSync(FOLDER, { recursive: true });
  execFileSync('convert', ['-', '+dither', '-colors', '128', '-strip', path], { input });
  const { size } = statSync(path);
  if (size > MAX_BYTES) throw new Error(`${path} has ${size} bytes, and may have ${MAX_BYTES}.`);
}
