import { a2ui } from './a2ui/demo.js';
import { embed } from './embed/demo.js';
import { mcpApps } from './mcp-apps/demo.js';
import { openUi } from './open-ui/demo.js';
import { replies } from './replies/demo.js';
import type { Demo } from './server/demo.js';
import { sales } from './sales/demo.js';
import { smartHome } from './smart-home/demo.js';
import { tripPlanner } from './trip-planner/demo.js';

/** The index page, the bundles and the runtime's agents all follow from this list. */
export const demos: readonly Demo[] = [smartHome, tripPlanner, sales, replies, embed, openUi, mcpApps, a2ui];
