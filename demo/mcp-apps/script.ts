import { call, type Script } from '../scripted/turn.js';

const TOPICS = [
  { asked: /budget/i, tool: 'get-budget-data', text: 'Move the sliders to share out the budget.' },
  { asked: /load|system|memory/i, tool: 'get-system-info', text: 'The app keeps these figures up to date.' },
  { asked: /time/i, tool: 'get-time', text: 'That is the server’s clock. The app can ask it again.' },
];

export const script: Script = ({ request, results: [result] }) => {
  const topic = TOPICS.find(({ asked }) => asked.test(request));
  if (!topic) return { text: 'I follow a script: ask me for a budget, the system’s load or the time.' };
  if (!result) return call(topic.tool);
  return { text: result.error ? `That did not work. ${result.error}` : topic.text };
};
