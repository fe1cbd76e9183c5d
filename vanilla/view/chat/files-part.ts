import { Part } from '#basics';

/** The tray, the chips and their styles, which only a chat with a file needs. */
export const filesPart = /* @__PURE__ */ new Part('the view of files', () => import('./tray.js'));
