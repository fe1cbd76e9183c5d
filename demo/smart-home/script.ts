import { call, resultOf, type Reply, type Script, type Turn } from '../scripted/turn.js';
import { levelLabel, type Light, type Scene } from './devices.js';

const ui = (...nodes: object[]): Reply => ({ text: JSON.stringify({ ui: nodes }) });
const markdown = (text: string): object => ({ Markdown: { props: { text } } });
const card = (title: string, children: object[]): object => ({ Card: { props: { title }, children } });
const lightRow = ({ id }: Light): object => ({ Light: { props: { lightId: id } } });
const sceneRow = ({ id }: Scene): object => ({ Scene: { props: { sceneId: id } } });

const list = (items: string[]): string => new Intl.ListFormat('en').format(items);
const describe = ({ name, brightness }: Light): string =>
  `${name} is **${levelLabel(brightness).toLowerCase()}**`;

const HELP = ui(
  markdown(`I’m a **scripted** model, so I know only a few kinds of request:

- *Show all scenes*, or *show the lights*
- *Dim the kitchen to 20*, or *turn off all the lights*
- *Which lights are on?*
- *Set up movie night*`),
);

/** The ones that a request names, by the first word of their name. */
const named = <Item extends Light | Scene>(items: readonly Item[], request: string): Item[] =>
  items.filter(({ name }) => request.includes(name.toLowerCase().split(' ')[0]!));

function levelFor(request: string, { brightness }: Light): number | undefined {
  if (/^(which|what|is|are|how|show|list)\b/.test(request)) return undefined;
  const number = /-?\d+/.exec(request);
  if (number) return Number(number[0]);
  if (/\boff\b/.test(request)) return 0;
  if (/\b(dim|lower|down)\b/.test(request)) return Math.round(brightness / 2);
  if (/\b(brighten|raise|up)\b/.test(request)) return Math.min(100, brightness + 30);
  return /\bon\b/.test(request) ? 100 : undefined;
}

function aboutScenes(turn: Turn, request: string): Reply {
  const scenes = resultOf<Scene[]>(turn, 'list_scenes');
  if (!scenes) return call('list_scenes');
  const applied = resultOf<Scene>(turn, 'apply_scene');
  if (applied) return ui(markdown(`**${applied.name}** is on.`), card('Scene', [sceneRow(applied)]));
  const [wanted] = named(scenes, request);
  if (wanted && !/\b(show|list|what)\b/.test(request)) return call('apply_scene', { sceneId: wanted.id });
  return ui(
    markdown(`You have **${scenes.length} scenes**. Apply one here, or ask for it by name.`),
    card('All scenes', scenes.map(sceneRow)),
  );
}

function aboutLights(turn: Turn, request: string): Reply {
  const lights = resultOf<Light[]>(turn, 'list_lights');
  if (!lights) return call('list_lights');
  const changed = turn.results
    .filter(({ name }) => name === 'set_brightness')
    .map(({ value }) => value as Light);
  if (changed.length)
    return ui(markdown(`Done. ${list(changed.map(describe))}.`), card('Changed', changed.map(lightRow)));

  const chosen = named(lights, request);
  if (!chosen.length && !/\b(all|lights|everything)\b/.test(request))
    return ui(
      markdown('Which light do you mean? These are the ones that I can reach.'),
      card('All lights', lights.map(lightRow)),
    );

  const targets = chosen.length ? chosen : lights;
  const calls = targets.flatMap((light) => {
    // In “kitchen to 20 and office off”, each light follows its own clause.
    const clause = request.split(/,|\band\b/).find((part) => named([light], part).length) ?? request;
    const brightness = levelFor(clause, light) ?? levelFor(request, light);
    return brightness === undefined
      ? []
      : { name: 'set_brightness', args: { lightId: light.id, brightness } };
  });
  if (calls.length) return { calls };

  const asksForLit = !chosen.length && /\bon\b/.test(request);
  const shown = asksForLit ? targets.filter(({ brightness }) => brightness) : targets;
  if (!shown.length) return ui(markdown('Every light is **off**.'));
  return ui(
    markdown(`${list(shown.map(describe))}.`),
    card(asksForLit ? 'On now' : 'Lights', shown.map(lightRow)),
  );
}

export const script: Script = (turn) => {
  const request = turn.request.toLowerCase();
  const error = turn.results.find((result) => result.error)?.error;
  if (error) return ui(markdown(`That didn’t work. ${error}`));
  if (/scene|morning|focus|movie|bedtime/.test(request)) return aboutScenes(turn, request);
  if (/light|lamp|bright|\b(dim|turn|switch|set)\b|living|kitchen|bedroom|office|porch/.test(request))
    return aboutLights(turn, request);
  return HELP;
};
