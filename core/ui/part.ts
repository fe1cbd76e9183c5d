import { Part } from '../part.js';
import * as trees from './trees.js';

export const treesPart = /* @__PURE__ */ Part.of(trees, 'component trees');
