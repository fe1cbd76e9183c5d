import { Neighbour } from '../harness/neighbour.js';
import { playGraphQuestions } from '../scenario/graph-questions.js';
import { APPROVALS, play, SCENARIO } from '../scenario/index.js';

const neighbour = new Neighbour('langgraph-js');

play(neighbour, SCENARIO);
play(neighbour, APPROVALS, 'event');
playGraphQuestions(neighbour);
