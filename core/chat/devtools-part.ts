import { Part } from '../part.js';
import * as module from './devtools.js';

export const devtoolsPart = /* @__PURE__ */ Part.of(module, 'the link to Redux DevTools');
