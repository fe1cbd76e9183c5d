import { Part } from '../part.js';

export const executionPart = /* @__PURE__ */ new Part('the runner of tools', () => import('./execute.js'));
