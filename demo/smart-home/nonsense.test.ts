import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { button, expectTexts, hasChromium, openDemo } from '../../test/demo.js';
import { calls, chunk, says, startProvider, type Answer } from '../../test/model-provider.js';
import { HOME_PAGES, homeOn, LEVELS_AT_FIRST } from '../../test/smart-home.js';
import { realModel } from '../server/real-model.js';

const tree = (...ui: object[]): string => JSON.stringify({ ui });
const light = (lightId: string): object => ({ Light: { props: { lightId } } });
const scene = (sceneId: string): object => ({ Scene: { props: { sceneId } } });

const listsLights = (id: string): Answer => [
  chunk({ tool_calls: [{ index: 0, id, function: { name: 'list_lights', arguments: '{}' } }] }),
  chunk({}, 'tool_calls'),
];

describe.skipIf(!hasChromium).each(HOME_PAGES)('a small model’s nonsense in $binding', ({ path }) => {
  /** Opens the page on a model that gives these answers in turn. */
  async function openHome(answers: Answer[], allow?: RegExp) {
    const { url, requests } = await startProvider(...answers);
    const model = realModel({ MODEL_BASE_URL: url, MODEL: 'small' });
    const { page } = await openDemo(path, { model, allow, namesThreads: false });
    return { ...homeOn(page), requests };
  }

  test('is kept down by an example of a tree in the prompt', async () => {
    const home = await openHome([says('Hello')]);
    await home.converse('Good morning');
    expect(home.requests[0].messages[0].content).toContain(JSON.stringify(light('kitchen')));
  });

  test('a made-up id is named, beside the controls that exist', async () => {
    const home = await openHome([says(tree(light('garage'), scene('party'), light('porch')))]);
    await home.converse('Show the garage');
    await expectTexts(home.chat.locator('.empty')).toEqual([
      'There is no light “garage”.',
      'There is no scene “party”.',
    ]);
    await expectTexts(home.drawn).toEqual(['Porch']);
  });

  test('a tree of made-up components is explained, and can be read', async () => {
    const reply = tree({ Lamp: { props: { room: 'attic' } } });
    const home = await openHome([says(reply)], /unknown component "Lamp"/);
    await home.converse('Show a lamp');
    // The ready-made chat unfolds it on a click.
    await home.chat.locator('.message').getByText('cannot be shown here').click();
    await home.chat.locator('.message').getByText(reply).waitFor();
  });

  test('wrong calls fail in their cards, and change nothing', async () => {
    const wrong = calls([
      ['set_brightness', { lightId: 'kitchen', brightness: 500 }],
      ['set_brightness', { lightId: 'garage', brightness: 5 }],
      ['set_brightness', '{"lightId": "kitchen", "brightness": 2'],
      ['open_door', {}],
    ]);
    const home = await openHome([wrong, says('Sorry')]);
    await home.converse('Dim the garage');
    await expectTexts(home.calls('error')).toEqual([...Array(3).fill('set_brightness'), 'open_door']);
    await expectTexts(home.levels).toEqual(LEVELS_AT_FIRST);
  });

  test('a tree that is cut off keeps its whole parts, and Retry replaces it', async () => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => log.mockRestore());
    const whole = tree(light('porch'), light('office'));
    const home = await openHome([says(whole.slice(0, -10), 'length'), says(whole)]);
    await home.converse('Show the lights');
    await expectTexts(home.alert).toEqual([expect.stringContaining('cut off')]);
    await expectTexts(home.drawn).toEqual(['Porch']);

    await button(home.chat, 'Retry').click();
    await expectTexts(home.drawn).toEqual(['Porch', 'Office']);
    await expectTexts(home.alert).toEqual([]);
  });

  test('a loop of calls ends with an error', async () => {
    const home = await openHome(Array.from({ length: 30 }, (_, round) => listsLights(`call_${round}`)));
    await home.converse('Which lights are on?');
    await expectTexts(home.alert).toEqual([expect.stringContaining('still calling tools after 20 rounds')]);
    expect(home.requests).toHaveLength(21);
  });
});
