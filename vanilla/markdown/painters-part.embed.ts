import { Part } from '#basics';

export const paintersPart = /* @__PURE__ */ new Part('code and maths', () => import('./painters.js'));
