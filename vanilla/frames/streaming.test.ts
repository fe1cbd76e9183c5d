import { describe, expect, test } from 'vitest';
import { clickInFrame, hasChromium } from '../../test/chromium.js';
import { logging, openSandbox } from '../../test/sandbox/harness.js';

describe.skipIf(!hasChromium)('a generated interface', () => {
  test('builds up in stages, in one document, and runs each expression once', async () => {
    const { card, frame, begin, write, end, expectOutput, height } = await openSandbox();
    const placeholder = card.locator('[part=placeholder]');
    await begin();
    write('{"initialHeight":300,"placeholderMessages":["Sketching","Inking"],"css":"h1{color:');
    await placeholder.getByText('Sketching').waitFor();
    await placeholder.getByText('Inking').waitFor();
    expect(await card.locator('iframe').count()).toBe(0);

    write('rgb(1,2,3)}","html":"<h1>Title</h1>');
    await placeholder.waitFor({ state: 'hidden' });
    const heading = (await frame.locator('h1').elementHandle())!;
    await expect.poll(() => heading.evaluate((node) => getComputedStyle(node).color)).toBe('rgb(1, 2, 3)');
    expect(await height()).toBe(300);

    write(
      '<output>html;</output>","jsFunctions":"const log = (t) => document.querySelector(`output`).append(t); log(`functions;`)',
    );
    await expectOutput().toBe('html;');
    write(
      '","jsExpressions":["await new Promise((r) => setTimeout(r, 30)); log(`one;`)","const two = `two;`","log(two)","log(',
    );
    await expectOutput().toBe('html;functions;one;two;');
    write('`three;`)"]}');
    end();
    await expect.poll(() => card.getAttribute('aria-busy')).toBe('false');
    await expectOutput().toBe('html;functions;one;two;three;');
    expect(await heading.evaluate((node) => node.isConnected)).toBe(true);
    await expect.poll(height).toBeLessThan(200);
  });

  test('works with its parameters backwards and no CSS', async () => {
    const { begin, write, end, expectOutput } = await openSandbox();
    const { html, jsFunctions } = logging([]);
    await begin();
    for (const piece of JSON.stringify({ jsExpressions: ['log(1)'], jsFunctions, html }).match(/.{1,9}/g)!)
      write(piece);
    end();
    await expectOutput().toBe('1;');
  });

  test('runs a whole document as a page would, with its forms and links', async () => {
    const { frame, generate, expectOutput } = await openSandbox();
    const html = `<!doctype html><html><head><script>addEventListener('DOMContentLoaded', () => document.querySelector('output').append(document.compatMode + ';'))</script></head>
      <body><a href="#">Top</a><form onsubmit="log(this.elements[0].value)"><input required></form><form onsubmit="log('sent')"><button>Send</button></form>`;
    await generate(logging([], html));
    await clickInFrame(frame.getByText('Top'));
    await clickInFrame(frame.getByText('Send'));
    await frame.locator('input').fill('typed');
    await frame.locator('input').press('Enter');
    await expectOutput().toBe('CSS1Compat;sent;typed;');
  });

  test.each(['', 'async', 'defer'])('waits for a stylesheet and a script %s', async (mode) => {
    const { cdn, generate, expectOutput } = await openSandbox();
    const html = `<script ${mode} src="${cdn.url}/slow.js"></script><link rel="stylesheet" href="${cdn.url}/slow.css"><p></p>`;
    await generate(logging(['log(library)', 'log(document.querySelector("p").offsetWidth)'], html));
    await expect.poll(() => cdn.requests).toContain('/slow.js');
    cdn.release();
    await expectOutput().toBe('here;77;');
  });

  test('draws with Chart.js, streamed while the library loads', async () => {
    const { cdn, begin, write, end, expectOutput } = await openSandbox();
    const args = logging(
      [
        `const chart = new Chart('c', { type: 'bar', data: { labels: ['a'], datasets: [{ data: [1], backgroundColor: '#f00' }] }, options: { animation: false } })`,
        `const { x, y } = chart.getDatasetMeta(0).data[0].getCenterPoint(); log(chart.ctx.getImageData(x, y, 1, 1).data)`,
      ],
      `<script src="${cdn.url}/slow.js"></script><script src="${cdn.url}/chart.js"></script><canvas id="c"></canvas>`,
    );
    const [head, tail] = JSON.stringify(args).split('<canvas');
    await begin();
    write(head!);
    await expect.poll(() => cdn.requests).toContain('/slow.js');
    write(`<canvas${tail}`);
    end();
    cdn.release();
    await expectOutput().toBe('255,0,0,255;');
  });

  test('shows a failed library and a script error as text, and tells the agent on its next turn', async () => {
    const { page, cdn, asked, generate, expectErrors, expectOutput } = await openSandbox();
    await generate(
      logging(['throw new Error("<b>Oops</b>")', 'log("on")'], `<script src="${cdn.url}/gone.js"></script>`),
    );
    await expectErrors().toEqual([
      `A library could not be loaded.${cdn.url}/gone.js`,
      'The interface ran into an error.Error: <b>Oops</b>',
    ]);
    await expectOutput().toBe('on;');
    await page.evaluate(() => (window as any).chat.send('It is broken'));
    expect(JSON.stringify(asked.at(-1)!.context)).toMatch(/gone\.js.*Oops/);
    await page.evaluate(() => (window as any).chat.send('Never mind'));
    expect(JSON.stringify(asked.at(-1)!.context)).not.toContain('Oops');
  });

  test.each([
    ['before the preview', '{"placeholderMessages":["Sketching"],"css":"p{', 0],
    [
      'in the HTML',
      '{"css":"","html":"<p>So far</p><script>onload = () => missing()</script><button onclick=\\"go',
      1,
    ],
  ])('is tidy when stopped %s, and after a reload', async (_, piece, frames) => {
    const { page, card, frame, begin, write } = await openSandbox();
    await begin();
    write(piece);
    await (frames ? frame.getByText('So far') : card.getByText('Sketching')).waitFor();
    await page.evaluate(() => (window as any).chat.stop());
    for (let visit = 0; visit < 2; visit++) {
      await expect.poll(() => card.getAttribute('aria-busy')).toBe('false');
      await expect.poll(async () => (await card.innerText()).trim()).toBe('This interface was not finished.');
      expect(await card.locator('iframe[inert]').count()).toBe(frames);
      if (frames) await expect.poll(() => frame.locator('body').innerText()).toBe('So far');
      await page.reload();
    }
  });

  test.each([
    ['shows what it has', '<p style=\\"margin:0;height:90px\\">So far</p>', 122],
    ['takes no room if that is nothing', '<div></div>', 1],
  ])('stopped while hidden, as in a closed popup, %s', async (_, html, expected) => {
    const { page, card, frame, begin, write, height } = await openSandbox();
    await begin();
    write('{"css":"","html":"<br hidden>');
    await frame.locator('br').waitFor({ state: 'attached' });
    await page.evaluate(() => (document.body.hidden = true));
    await expect.poll(() => frame.locator('html').evaluate((root: HTMLElement) => root.offsetWidth)).toBe(0);
    write(`${html}<hr hidden>`);
    await frame.locator('hr').waitFor({ state: 'attached' });
    await page.evaluate(() => (window as any).chat.stop());
    await expect.poll(() => card.getAttribute('aria-busy')).toBe('false');
    await page.evaluate(() => (document.body.hidden = false));
    await expect.poll(height).toBe(expected);
  });

  test('written while hidden, runs once it has a size to measure', async () => {
    const { page, frame, generate, expectOutput } = await openSandbox();
    await page.evaluate(() => (document.body.hidden = true));
    await generate(logging(['log(first)', 'log(innerWidth)'], '<script>const first = innerWidth</script>'));
    await expect.poll(() => frame.locator('html').evaluate(() => 'Websandbox' in self)).toBe(true);
    await page.evaluate(() => (document.body.hidden = false));
    await expectOutput().toBe('622;622;');
  });

  test('frees its frame and aborts its calls when it is removed', async () => {
    const { page, generate, calls } = await openSandbox();
    await generate(logging(['remote.hang()']));
    await expect.poll(calls).toEqual(['hanging']);
    await page.evaluate(() => (window as any).chat.switchThread());
    expect(await calls()).toEqual(['hanging', 'aborted']);
    await expect.poll(() => page.frames().length).toBe(1);
  });

  test('is drawn again when its element is moved, as a replay', async () => {
    const { page, generate, calls, expectOutput } = await openSandbox();
    await generate(logging(['attempt(() => remote.save({ n: 1 }))']));
    await expectOutput().toBe('{"saved":1};');
    await page.evaluate(() => document.body.prepend(document.querySelector('section')!));
    await expectOutput().toBe('NotAllowedError;');
    expect(await calls()).toEqual([1]);
  });
});

describe.skipIf(!hasChromium)('its height', () => {
  test('follows the content up and down, within bounds', async () => {
    const { frame, generate, height } = await openSandbox({ maxHeight: 500 });
    await generate({
      css: 'html, body { height: 100%; padding: 0 }',
      html: '<main style="height: 250px"></main>',
    });
    await expect.poll(height).toBe(250);
    for (const [content, shown] of [
      [400, 400],
      [9000, 500],
      [90, 90],
      [5, 40],
    ] as const) {
      await frame.locator('main').evaluate((node, size) => void (node.style.height = `${size}px`), content);
      await expect.poll(height).toBe(shown);
    }
  });

  /** Resolves once the frame's size has stayed the same for 30 of its own frames. */
  const settled = () =>
    new Promise<{ height: number; overflow: number }>((resolve) => {
      let [last, still] = [0, 0];
      (function watch() {
        [last, still] = [innerHeight, innerHeight === last ? still + 1 : 0];
        if (still < 30) requestAnimationFrame(watch);
        else resolve({ height: last, overflow: document.documentElement.scrollHeight - last });
      })();
    });

  test.each([
    [{ css: 'main { min-height: 100vh }', html: '<main>Hi</main>' }, 332],
    [{ html: '<main style="height:100dvh">Hi</main>' }, 332],
    [{ html: '<main style="position: fixed; inset: 0">Hi</main>' }, 300],
  ])('settles for %j', async (args, height) => {
    const { frame, generate } = await openSandbox();
    await generate({ initialHeight: 300, ...args });
    // The frame also holds still while a busy host has yet to resize it.
    await expect.poll(() => frame.locator('main').evaluate(settled)).toEqual({ height, overflow: 0 });
  });

  test('settles for 100vh in a library’s stylesheet', async () => {
    const { card, cdn, frame, generate } = await openSandbox();
    await generate({
      initialHeight: 300,
      html: `<link rel="stylesheet" href="${cdn.url}/tall.css"><main>Hi</main>`,
    });
    await expect.poll(() => card.getAttribute('aria-busy')).toBe('false');
    expect((await frame.locator('main').evaluate(settled)).height).toBeLessThan(450);
  });
});
