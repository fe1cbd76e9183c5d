// A part of its own, which loads when a call or a question has no card of the app's.
export { mountToolCard } from '../tool-card.js';
export { createApproval } from './approval.js';
export { callQuestion, interruptQuestion } from '../../behaviour/question.js';
