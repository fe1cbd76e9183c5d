import { Part } from '../part.js';
import * as execution from './execute.js';

export const executionPart = /* @__PURE__ */ Part.of(execution, 'the runner of tools');
