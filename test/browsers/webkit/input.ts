// Over the inspector, Playwright can only dispatch made-up events, which move no focus and hover nothing. These
// take the place of its keyboard and mouse, and send real input through WebDriver.
import type { Command } from './mini-browser.js';

/** WebDriver's code points for the keys that are no characters. */
const KEYS: Record<string, string> = {
  Backspace: '\uE003',
  Tab: '\uE004',
  Enter: '\uE006',
  Shift: '\uE008',
  Control: '\uE009',
  Alt: '\uE00A',
  Escape: '\uE00C',
  PageUp: '\uE00E',
  PageDown: '\uE00F',
  End: '\uE010',
  Home: '\uE011',
  ArrowLeft: '\uE012',
  ArrowUp: '\uE013',
  ArrowRight: '\uE014',
  ArrowDown: '\uE015',
  Delete: '\uE017',
  Meta: '\uE03D',
};
const BUTTONS = ['left', 'middle', 'right'];

type Key = { readonly key: string };

const act = (command: Command, type: 'key' | 'pointer' | 'wheel', action: object): Promise<unknown> =>
  command('actions', { actions: [{ id: type, type, actions: [action] }] });

export function keyboardOf(command: Command) {
  const send =
    (type: string) =>
    (_progress: unknown, _modifiers: unknown, _name: string, { key }: Key) =>
      act(command, 'key', { type, value: KEYS[key] ?? key });
  return { keydown: send('keyDown'), keyup: send('keyUp') };
}

export function mouseOf(command: Command) {
  const at = (x: number, y: number) => ({ x: Math.floor(x), y: Math.floor(y), duration: 0 });
  const send = (type: string) => (_progress: unknown, _x: number, _y: number, button: string) =>
    act(command, 'pointer', { type, button: BUTTONS.indexOf(button) });
  return {
    move: (_progress: unknown, x: number, y: number) =>
      act(command, 'pointer', { type: 'pointerMove', ...at(x, y) }),
    down: send('pointerDown'),
    up: send('pointerUp'),
    wheel: (
      _progress: unknown,
      x: number,
      y: number,
      _buttons: unknown,
      _modifiers: unknown,
      deltaX: number,
      deltaY: number,
    ) => act(command, 'wheel', { type: 'scroll', ...at(x, y), deltaX, deltaY }),
  };
}
