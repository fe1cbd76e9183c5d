import { Part } from '../part.js';
import * as module from './arguments.js';

export const argumentsPart = /* @__PURE__ */ Part.of(module, 'the reader of arguments');
