import { Part } from '#basics';
import * as module from './painters.js';

export const paintersPart = /* @__PURE__ */ Part.of(module, 'code and maths');
