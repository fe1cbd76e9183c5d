import type { Demo } from './server/demo.js';
import { smartHome } from './smart-home/demo.js';
import { tripPlanner } from './trip-planner/demo.js';

/** The index page, the bundles and the runtime's agents all follow from this list. */
export const demos: readonly Demo[] = [smartHome, tripPlanner];
