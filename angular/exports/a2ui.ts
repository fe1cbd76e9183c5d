export { HeddleA2uiChild, injectA2uiComponent } from '../a2ui.js';
export type { A2uiChild } from '#view';
