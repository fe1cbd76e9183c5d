import { Part } from '../part.js';
import * as module from './definition.js';

export const definitionPart = /* @__PURE__ */ Part.of(module, 'the tool for interfaces');
