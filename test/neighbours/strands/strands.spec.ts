import { Neighbour } from '../harness/neighbour.js';
import { play, SCENARIO } from '../scenario/index.js';

const neighbour = new Neighbour('strands');

play(neighbour, SCENARIO);
