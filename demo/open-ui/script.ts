import type { Reply, Script, Turn } from '../scripted/turn.js';
import { calculator } from './interfaces/calculator.js';
import { chart } from './interfaces/chart.js';
import { settings } from './interfaces/settings.js';

/** The page says where scripts may come from, as it would tell a real model. */
function cdnOf({ context }: Turn): string {
  const origins = context.find(({ description }) => description.startsWith('Origins'));
  return JSON.parse(origins?.value ?? '{}').scripts?.[0] ?? '';
}

export const script: Script = (turn): Reply => {
  const choices = [
    { topic: /calc/i, args: calculator, hint: 'Click the keys to work something out.' },
    { topic: /chart|graph|plot/i, args: chart(cdnOf(turn)), hint: 'Point at a bar to see its figure.' },
    { topic: /setting|theme|dark/i, args: settings, hint: 'Pick a theme, and the whole page follows.' },
  ];
  const choice = choices.find(({ topic }) => topic.test(turn.request));
  if (!choice)
    return {
      text: 'This scripted model knows three interfaces: a calculator, a chart and a settings panel.',
    };
  return turn.results.length
    ? { text: choice.hint }
    : { calls: [{ name: 'generateSandboxedUi', args: choice.args }] };
};
