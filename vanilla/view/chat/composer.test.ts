import { describe, expect, test } from 'vitest';
import { gate } from '../../../test/runtime.js';
import {
  ask,
  box,
  button,
  expectFocus,
  expectTexts,
  hasChromium,
  openPage,
  PIXEL,
  replies,
  say,
} from '../../../test/view/harness.js';

const file = (name: string, mimeType: string, buffer: Buffer) => ({ name, mimeType, buffer });

describe.skipIf(!hasChromium)('the composer', () => {
  test('grows with its lines, and sends on Enter unless that confirms an IME candidate', async () => {
    const { page, agent } = await openPage(['Hello']);
    const height = async () => (await box(page).boundingBox())!.height;
    const single = await height();
    await box(page).press('Enter');
    await box(page).pressSequentially('a');
    await box(page).press('Shift+Enter');
    await box(page).pressSequentially('b');
    expect(await height()).toBeGreaterThan(single * 1.5);
    await box(page).dispatchEvent('keydown', { key: 'Enter', isComposing: true });
    await box(page).dispatchEvent('keydown', { key: 'Enter', keyCode: 229 });
    expect(await box(page).inputValue()).toBe('a\nb');
    await box(page).press('Enter');
    await expectTexts(replies(page)).toEqual(['Hello']);
    expect(agent.requests.map(({ messages }) => messages.at(-1)!.content)).toEqual(['a\nb']);
    expect(await height()).toBe(single);
  });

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

  test('sends files from the button, a paste and a drop as content parts', async () => {
    const { page, agent } = await openPage(['Got them']);
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      button(page, 'Add photos or files').click(),
    ]);
    await chooser.setFiles([
      file('photo.png', 'image/png', PIXEL),
      file('wide.txt', 'text/plain', Buffer.from('\ufeffžluť', 'utf16le')),
      file('old.csv', 'text/csv', Buffer.from([0x63, 0xe9, 0x80])),
      file('mistake.txt', 'text/plain', Buffer.from('no')),
    ]);
    await page.getByText('Read as windows-1252').waitFor();
    await button(page, 'Remove mistake.txt').click();
    await box(page).evaluate((input) => {
      const holding = (name: string) => {
        const data = new DataTransfer();
        data.items.add(new File(['né'], name, { type: 'text/plain' }));
        return data;
      };
      input.dispatchEvent(new ClipboardEvent('paste', { clipboardData: holding('pasted.txt') }));
      input.dispatchEvent(new DragEvent('drop', { dataTransfer: holding('dropped.txt'), bubbles: true }));
    });
    await ask(page, 'Look', 'Got them');
    const [text, photo, ...documents] = agent.requests[0]!.messages[0]!.content as any[];
    expect(text).toEqual({ type: 'text', text: 'Look' });
    expect(photo).toMatchObject({
      type: 'image',
      source: { mimeType: 'image/png', value: PIXEL.toString('base64') },
    });
    expect(
      documents.map(({ metadata, source }) => `${metadata.filename} ${Buffer.from(source.value, 'base64')}`),
    ).toEqual(['wide.txt žluť', 'old.csv cé€', 'pasted.txt né', 'dropped.txt né']);
    await page.reload();
    await page.locator('.user-message').getByRole('img', { name: 'photo.png' }).waitFor();
  });

  test('says why it refuses a file, and keeps a message within what the runtime takes', async () => {
    const { page } = await openPage(['Got them']);
    // The page makes the files, since handing it 18 MB takes longer than all else.
    await page.locator('input[type=file]').evaluate((input: HTMLInputElement) => {
      const transfer = new DataTransfer();
      for (const [name, megabytes] of Object.entries({
        'huge.pdf': 6,
        'run.exe': 1,
        'a.pdf': 4,
        'b.pdf': 4,
        'c.pdf': 4,
      })) {
        const type = name.endsWith('pdf') ? 'application/pdf' : 'application/x-msdownload';
        transfer.items.add(new File([new Uint8Array(megabytes << 20).fill(1)], name, { type }));
      }
      input.files = transfer.files;
      input.dispatchEvent(new Event('change'));
    });
    await expectTexts(page.getByRole('alert').locator('p')).toEqual([
      'huge.pdf is too large. The limit is 5 MB.',
      'run.exe is not a type of file that this chat accepts.',
      'c.pdf does not fit: one message holds up to 11.2 MB. Send it in the next.',
    ]);
    await ask(page, '', 'Got them');
    await expectTexts(page.locator('.user-message .attachment')).toEqual(['a.pdf', 'b.pdf']);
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
