import { closeOnEscape } from '../behaviour/keys.js';
import { h, part, set } from '../dom.js';
import { icon } from './icons.js';
import { button } from './wording.js';
import MENU_STYLES from './menu.css?raw';

export const STYLES: string = MENU_STYLES;

/** An entry of a menu: an action, a titled group, or `'-'` for a line. */
export type MenuItem =
  | {
      readonly label: string;
      readonly action: () => unknown;
      /** Makes it a switch, which shows a tick while this is true. */
      readonly checked?: boolean;
    }
  | { readonly label: string; readonly items: readonly MenuItem[] }
  | '-';

const GAP = 6;

/** Makes a button open a menu. It is in the top layer, so no scrolling box cuts it off. */
export function attachMenu(trigger: HTMLButtonElement, items: () => readonly MenuItem[]): void {
  let close: (() => void) | undefined;
  set(trigger, { 'aria-haspopup': 'menu', 'aria-expanded': false });
  trigger.addEventListener('click', () => (close ? close() : open()));

  function draw(item: MenuItem): HTMLElement {
    if (item === '-') return h('hr');
    if ('items' in item) {
      const title = set(h('div', 'menu-title', item.label), { 'aria-hidden': true });
      return set(h('div', '', title, ...item.items.map(draw)), { role: 'group', 'aria-label': item.label });
    }
    const { label, action, checked } = item;
    const choose = (): void => {
      dismiss();
      action();
    };
    return set(button('menu-item', choose, label, checked ? icon('check') : ''), {
      role: checked === undefined ? 'menuitem' : 'menuitemcheckbox',
      'aria-checked': checked,
      tabindex: -1,
    });
  }

  function dismiss(): void {
    close?.();
    trigger.focus();
  }

  function open(): void {
    const menu = set(part('div', 'menu', ...items().map(draw)), {
      role: 'menu',
      popover: 'manual',
      'aria-label': trigger.getAttribute('aria-label') ?? trigger.textContent,
    });
    const entries = [...menu.querySelectorAll('button')];
    const closeFromOutside = (event: Event): void => {
      if (!event.composedPath().some((node) => node === menu || node === trigger)) close?.();
    };
    close = () => {
      close = undefined;
      document.removeEventListener('pointerdown', closeFromOutside, true);
      set(trigger, { 'aria-expanded': false });
      menu.remove();
    };
    document.addEventListener('pointerdown', closeFromOutside, true);
    closeOnEscape(menu, dismiss);
    menu.addEventListener('keydown', (event) => {
      if (event.key === 'Tab') return dismiss();
      const at = entries.indexOf(event.target as HTMLButtonElement);
      const to = { ArrowDown: (at + 1) % entries.length, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
      if (to === undefined) return;
      event.preventDefault();
      entries.at(to)?.focus();
    });
    set(trigger, { 'aria-expanded': true }).after(menu);
    menu.showPopover?.();
    place(menu, trigger);
    entries[0]?.focus();
  }
}

function place(menu: HTMLElement, trigger: HTMLElement): void {
  const { top, bottom, left, right } = trigger.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = menu;
  const start = getComputedStyle(trigger).direction === 'rtl' ? right - width : left;
  const fitsBelow = bottom + height + 2 * GAP < innerHeight;
  menu.style.top = `${Math.max(GAP, fitsBelow ? bottom + GAP : top - GAP - height)}px`;
  menu.style.left = `${Math.max(GAP, Math.min(start, innerWidth - width - GAP))}px`;
}
