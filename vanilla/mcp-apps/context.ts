import type { AppStage, DisplayMode } from '#mcp-apps';
import { localeOf } from '../behaviour/locale.js';
import { isDark } from '../frames/theme.js';
import VARIABLES from './variables.css?raw';

function variablesAt(element: Element): Record<string, string> {
  const style = getComputedStyle(element);
  const names = VARIABLES.match(/--[\w-]+(?=:)/g) ?? [];
  return Object.fromEntries(names.map((name) => [name, style.getPropertyValue(name).trim()]));
}

/** What an app is told of its surroundings. */
export function contextOf(
  frame: HTMLIFrameElement,
  displayMode: DisplayMode,
  maxHeight: number,
): ReturnType<AppStage['context']> {
  const { clientWidth: width, clientHeight: height } = frame;
  const matches = (query: string): boolean => matchMedia(query).matches;
  return {
    theme: isDark(frame) ? 'dark' : 'light',
    styles: { variables: variablesAt(frame) },
    displayMode,
    availableDisplayModes: ['inline', 'fullscreen'],
    // A frame that is hidden, as in a closed popup, has no width yet.
    containerDimensions: {
      ...(width && { width }),
      ...(displayMode === 'inline' ? { maxHeight } : { height }),
    },
    locale: localeOf(frame) ?? navigator.language,
    timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
    platform: 'web',
    deviceCapabilities: { touch: matches('(any-pointer: coarse)'), hover: matches('(hover: hover)') },
  };
}
