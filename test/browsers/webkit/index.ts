import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { kill, launch } from '../../processes.js';
import type { TestBrowser } from '../test-browser.js';
import { contextOf } from './context.js';
import { startMiniBrowser, type WebKitPrograms } from './mini-browser.js';

/** WebKitGTK on a display of its own. Each context is a new browser, since one has only one profile. */
export async function launchWebKit(programs: WebKitPrograms): Promise<TestBrowser> {
  const flags = ['-displayfd', '1', '-screen', '0', '3840x2880x24', '-nolisten', 'tcp', '-noreset'];
  const { child: xvfb, match } = await launch(programs.xvfb, flags, /^(\d+)\n/m);
  const home = mkdtempSync(join(tmpdir(), 'heddle-webkit-'));
  cpSync(join(import.meta.dirname, 'gtk'), join(home, '.config/gtk-3.0'), { recursive: true });
  return {
    async newContext(options = {}) {
      const browser = await startMiniBrowser(programs, `:${match[1]}`, home);
      try {
        return await contextOf(browser, options);
      } catch (error) {
        await browser.close();
        throw error;
      }
    },
    async close() {
      await kill(xvfb, 'SIGTERM');
      rmSync(home, { recursive: true, force: true, maxRetries: 3 });
    },
  };
}
