import { findProgram, type Program } from '../programs.js';
import type { WebKitPrograms } from './webkit/mini-browser.js';

/** Someone who asks for this suite wants it to fail, and not to skip, without its browser. */
function need(program: Program): string {
  const path = findProgram(program);
  if (!path) throw new Error(`The tests need ${program.names[0]}, from Debian's ${program.debianPackage}.`);
  return path;
}

export const findFirefox = (): string =>
  need({
    names: ['firefox-esr', 'firefox'],
    setting: 'FIREFOX_PATH',
    debianPackage: 'firefox-esr',
    folders: ['/Applications/Firefox.app/Contents/MacOS'],
  });

export const findWebKit = (): WebKitPrograms => ({
  driver: need({
    names: ['WebKitWebDriver'],
    setting: 'WEBKIT_DRIVER_PATH',
    debianPackage: 'webkit2gtk-driver',
  }),
  miniBrowser: need({
    names: ['MiniBrowser'],
    setting: 'MINI_BROWSER_PATH',
    debianPackage: 'webkit2gtk-driver',
    folders: ['/usr/lib/*/webkit2gtk-4.1'],
  }),
  xvfb: need({ names: ['Xvfb'], setting: 'XVFB_PATH', debianPackage: 'xvfb' }),
});
