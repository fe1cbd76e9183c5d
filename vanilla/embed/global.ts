// The entry of dist/heddle.global.js.
import * as Heddle from '../index.js';

// If the script is on a page twice, `Heddle` must stay the copy that defined the elements.
if (!customElements.get('heddle-chat')) {
  Object.assign(globalThis, { Heddle });
  Heddle.defineElements();
}
