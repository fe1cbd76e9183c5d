import { readQuestion, type Question } from '../../behaviour/question.js';
import { h, part, set } from '../../dom.js';
import type { Wording } from '../wording.js';

/** The card for a question that the app has none for: Approve and Decline, with a field for each thing asked. */
export function createApproval(wording: Wording, question: Question): HTMLElement {
  const { drawBody, approveLabel, approve, decline } = readQuestion(question);
  const submit = set(wording.textButton(approveLabel, undefined, 'primary'), { type: 'submit' });
  const actions = h('div', 'actions', submit, wording.textButton('approvalDeclineLabel', decline));
  const form = part('form', 'approval', ...drawBody((element, key) => wording.text(element, key)), actions);
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    approve();
  });
  return form;
}
