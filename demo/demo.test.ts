import axe from 'axe-core';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ask, button, expectTexts, hasChromium, openDemo, say } from '../test/demo.js';
import { says, startProvider } from '../test/model-provider.js';
import { demos } from './demos.js';
import { realModel } from './server/real-model.js';

const paths = demos.flatMap(({ id, pages }) => pages.map((page) => `/${id}/${page.id}`));
const HELLO = JSON.stringify({ ui: [{ Markdown: { props: { text: 'Hello from the mock' } } }] });

const anthropicSays = (text: string) => [
  { type: 'message_start', message: { id: 'm', usage: { input_tokens: 1 } } },
  { type: 'content_block_start', index: 0, content_block: { type: 'text', text: '' } },
  { type: 'content_block_delta', index: 0, delta: { type: 'text_delta', text } },
  { type: 'content_block_stop', index: 0 },
  { type: 'message_delta', delta: { stop_reason: 'end_turn' }, usage: { output_tokens: 1 } },
  { type: 'message_stop' },
];

describe.skipIf(!hasChromium)('the site', () => {
  test.each(['light', 'dark'] as const)(
    'is linked, labelled scripted and accessible, in %s',
    async (colorScheme) => {
      // Text that is fading in has too little contrast.
      const { page } = await openDemo('/', { colorScheme, reducedMotion: 'reduce' });
      const links = await page
        .locator('.demo a')
        .evaluateAll((all) => all.map((link) => link.getAttribute('href')));
      expect(links).toEqual(paths);
      for (const path of ['/', ...paths]) {
        await page.goto(path);
        // A chat has its suggestions once its thread has loaded.
        await page
          .locator(path === '/' ? 'main' : '.suggestion, .chips button')
          .first()
          .waitFor();
        await expectTexts(page.locator('.model')).toEqual(['Scripted model']);
        await page.evaluate(axe.source);
        const { violations } = await page.evaluate<axe.AxeResults>('axe.run()');
        expect(violations.map(({ id, nodes }) => `${path} ${id}: ${nodes[0]?.html}`)).toEqual([]);
      }
    },
  );

  test.each([
    ['OPENAI_API_KEY', 'OPENAI_BASE_URL', says(HELLO)],
    ['ANTHROPIC_API_KEY', 'ANTHROPIC_BASE_URL', anthropicSays(HELLO)],
    ['MODEL_API_KEY', 'MODEL_BASE_URL', says(HELLO)],
  ])('runs on a real model with %s and %s', async (key, base, answer) => {
    const { url, requests } = await startProvider(answer);
    const MODEL = key.startsWith('ANTHROPIC') ? 'claude-sonnet-4-5' : 'gpt-4.1';
    const { page } = await openDemo('/smart-home/react', {
      model: realModel({ [key]: 'sk-test', [base]: url, MODEL }),
    });
    await ask(page, 'Hi', 'Hello from the mock');
    await expectTexts(page.locator('.model')).toEqual([MODEL]);
    expect(requests[0].model).toBe(MODEL);
    expect(requests[0].tools).toHaveLength(4);
    // The prompt's <ui> example arrives in the wire format.
    expect(JSON.stringify(requests[0])).toContain(
      String.raw`{\"Light\":{\"props\":{\"lightId\":\"kitchen\"}}}`,
    );
  });

  test('shows a provider’s refusal, with a Retry that works', async () => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => log.mockRestore());
    const refusing = await startProvider((response) => response.writeHead(401).end('{}'), says('Try Lisbon'));
    const model = realModel({ OPENAI_API_KEY: 'sk-test', OPENAI_BASE_URL: refusing.url });
    const { page } = await openDemo('/trip-planner/angular', { model });
    await say(page, 'Where to?');
    await expectTexts(page.getByRole('alert')).toEqual([expect.stringMatching(/key/)]);
    await button(page, 'Retry').click();
    await page.getByRole('region', { name: 'Conversation' }).getByText('Try Lisbon').waitFor();
  });
});
