import { Part } from '../part.js';

export const treesPart = /* @__PURE__ */ new Part('component trees', () => import('./trees.js'));
