import { Neighbour } from '../harness/neighbour.js';
import { APPROVALS, play, SCENARIO } from '../scenario/index.js';

const neighbour = new Neighbour('adk');

play(neighbour, SCENARIO);
play(neighbour, APPROVALS, 'outcome');
