import { Part } from '../part.js';

export const devtoolsPart = /* @__PURE__ */ new Part(
  'the link to Redux DevTools',
  () => import('./devtools.js'),
);
