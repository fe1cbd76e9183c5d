import { Part } from '../part.js';

export const definitionPart = /* @__PURE__ */ new Part(
  'the tool for interfaces',
  () => import('./definition.js'),
);
