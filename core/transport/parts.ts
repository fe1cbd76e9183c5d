// A client of a runtime, on a WebSocket, needs neither of these.
import { Part } from '../part.js';

export const intakePart = /* @__PURE__ */ new Part('a part of the app', () => import('../entries/intake.js'));

export const ssePart = /* @__PURE__ */ new Part('a part of the app', () => import('./sse.js'));
export const erasurePart = /* @__PURE__ */ new Part('the eraser', () => import('./erase-locally.js'));
