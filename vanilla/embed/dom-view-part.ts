import { Part } from '#basics';
import * as domView from './dom-view.js';

export const domViewPart = /* @__PURE__ */ Part.of(domView, 'the page’s components');
