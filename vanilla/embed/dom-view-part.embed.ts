import { Part } from '#basics';

export const domViewPart = /* @__PURE__ */ new Part('the page’s components', () => import('./dom-view.js'));
