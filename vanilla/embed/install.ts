import { defineElements } from './elements.js';

/** What a script tag does. If the script is on a page twice, `Heddle` must stay the copy that defined the elements. */
export function install(Heddle: object): void {
  if (customElements.get('heddle-chat')) return;
  Object.assign(globalThis, { Heddle });
  defineElements();
}
