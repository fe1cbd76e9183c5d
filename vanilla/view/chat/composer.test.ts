import { describe, expect, test } from 'vitest';
import { gate } from '../../../test/runtime.js';
import {
  box,
  button,
  expectFocus,
  expectTexts,
  hasChromium,
  openPage,
  replies,
  say,
} from '../../../test/view/harness.js';

describe.skipIf(!hasChromium)('the composer', () => {
  test('queues a message that is sent during a run', async () => {
    const { wait, open } = gate();
    const { page } = await openPage([['One', { wait }], 'Two']);
    await say(page, 'First');
    await button(page, 'Stop').waitFor();
    await say(page, 'Second');
    await page.getByText('Queued').last().waitFor();
    open();
    await expectTexts(replies(page)).toEqual(['One', 'Two']);
  });

  test('has a tools menu that works by keyboard', async () => {
    const js = `var chosen = []; const item = (label) => ({ label, action: () => chosen.push(label) });
      chat.toolsMenu = [{ ...item('Search'), checked: true }, '-', { label: 'Make', items: [item('Chart')] }];`;
    const { page } = await openPage([], { js });
    await button(page, 'Tools').press('Enter');
    await expectFocus(page.getByRole('menuitemcheckbox', { name: 'Search', checked: true }));
    await page.keyboard.press('Escape');
    for (const key of ['Enter', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
    expect(await page.evaluate('chosen')).toEqual(['Chart']);
    await expectFocus(button(page, 'Tools'));
  });
});

describe.skipIf(!hasChromium)('voice', () => {
  function transcriber(...answers: (string | Error)[]) {
    const heard: number[] = [];
    async function doGenerate({ audio }: { audio: Uint8Array }) {
      const text = answers[heard.push(audio.length) - 1];
      if (text instanceof Error) throw text;
      return { text, segments: [], warnings: [], response: { timestamp: new Date(), modelId: 'scripted' } };
    }
    const transcriptionModel = {
      specificationVersion: 'v3',
      provider: 'test',
      modelId: 'scripted',
      doGenerate,
    };
    return { heard, runtime: { transcriptionModel } as never };
  }
  const SPY = `var tracks = []; const ask = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
    navigator.mediaDevices.getUserMedia = async (wanted) => { const got = await ask(wanted); tracks.push(...got.getTracks()); return got; };`;

  test('cancels, keeps a recording through a failure, and puts its text in the box', async () => {
    const { heard, runtime } = transcriber(new Error('down'), 'the kitchen');
    const { page } = await openPage([], {
      runtime,
      js: SPY,
      context: { permissions: ['microphone'] },
      allow: /Failed to load/,
    });
    await box(page).fill('Dim');
    await button(page, 'Transcribe').click();
    await button(page, 'Cancel').click();
    await button(page, 'Transcribe').click();
    // Any one reading of the clock is gone within a second.
    await page
      .locator('.recorder')
      .getByText(/^0:(?!00)\d\d$/)
      .waitFor();
    await button(page, 'Finish').click();
    await page.getByRole('alert').getByText('could not be transcribed').waitFor();
    await button(page, 'Finish').click();
    await expect.poll(() => box(page).inputValue()).toBe('Dim the kitchen');
    expect(heard).toEqual([heard[0], heard[0]]);
    expect(heard[0]).toBeGreaterThan(100);
    expect(await page.evaluate('tracks.map((track) => track.readyState)')).toEqual(['ended', 'ended']);
  });

  test('says so if the microphone is refused', async () => {
    const { page } = await openPage([], { runtime: transcriber().runtime, context: { permissions: [] } });
    await button(page, 'Transcribe').click();
    await page.getByRole('alert').getByText('The microphone is not available.').waitFor();
  });
});
