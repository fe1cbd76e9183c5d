import { Neighbour } from '../harness/neighbour.js';
import { play, SCENARIO } from '../scenario/index.js';

const neighbour = new Neighbour('pydantic-ai');

play(neighbour, SCENARIO);
