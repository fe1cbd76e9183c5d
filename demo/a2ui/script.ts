import { call, type Reply, type Script } from '../scripted/turn.js';
import { booking, menu, review } from './surfaces.js';

const CHOICES = [
  { topic: /book|table/i, args: booking, hint: 'Fill this in, and I will book it.' },
  { topic: /menu|eat|dish/i, args: menu, hint: 'That is tonight’s menu.' },
  { topic: /rate|review/i, args: review, hint: 'The stars are a component of this page.' },
];

/** `modelAgent` gives an action to its model as the last line of a turn. */
function actionIn(request: string) {
  const line = request.split('\n').at(-1)!;
  return request.startsWith('The user acted') ? JSON.parse(line).userAction : undefined;
}

export const script: Script = ({ request, results }): Reply => {
  const action = actionIn(request);
  if (action?.name === 'review') return { text: `Thank you for the ${action.context.stars} stars.` };
  if (action?.name === 'book')
    return results.length
      ? { text: 'See you tonight.' }
      : call('book_table', { surfaceId: action.surfaceId, ...action.context });
  const choice = CHOICES.find(({ topic }) => topic.test(request));
  if (!choice) return { text: 'This scripted model knows three interfaces: a booking, a menu and a review.' };
  return results.length ? { text: choice.hint } : call('render_a2ui', choice.args);
};
