import { describe, expect, test } from 'vitest';
import { clickInFrame, hasChromium, reachInFrame } from '../../test/chromium.js';
import { logging, openSandbox, startOrigin } from '../../test/sandbox/harness.js';

const attempts = (...actions: string[]) => actions.map((action) => `await attempt(() => ${action})`);
const SAVE_BUTTON = '<button onclick="attempt(() => remote.save({ n: 2 }))">Save</button>';

describe.skipIf(!hasChromium)('host functions', () => {
  test('are listed for the agent, checked before they run, and answered', async () => {
    const { asked, generate, calls, expectOutput } = await openSandbox();
    await generate(
      logging(
        attempts(
          'remote.save({ n: 1 })',
          'remote.save({ n: "1" })',
          'remote.save({ n: -1 })',
          'remote.constructor()',
          'remote.save({ n: 1, more: "x".repeat(70000) })',
        ),
      ),
    );
    await expectOutput().toMatch(
      /^{"saved":1};Invalid arguments for save\. n: .*;No negatives\.;There is no function "constructor".*;.*at most 65536 characters\.;$/,
    );
    expect(await calls()).toEqual([1]);
    expect(JSON.parse(asked[0]!.context[0]!.value)[0]).toMatchObject({
      name: 'save',
      description: 'Saves a number',
      parameters: { required: ['n'] },
    });
  });

  test('are limited in rate, and a flood closes the frame', async () => {
    const { page, frame, card, generate, calls, expectOutput, expectErrors } = await openSandbox();
    // The limits are per second. With the host's clock stopped, a slow machine cannot stay under them.
    await page.evaluate(() => void (performance.now = () => 0));
    const burst = 'Promise.all(Array.from({ length: 200 }, () => remote.save({ n: 1 })))';
    await generate(
      logging(
        attempts(burst),
        '<button onclick="for (let i = 0; i < 9000; i++) remote.read().catch(() => {})">Flood</button>',
      ),
    );
    await expectOutput().toBe('Too many calls. The limit is 30 a second.;');
    await expect.poll(calls).toHaveLength(30);
    await clickInFrame(frame.getByText('Flood'));
    await expectErrors().toEqual([expect.stringContaining('was closed')]);
    expect(await card.locator('iframe').count()).toBe(0);
  });

  test('repeat no side effect in a second tab, on return or after a reload, until the user acts', async () => {
    const { page, frame, card, openTab, generate, calls, expectOutput } = await openSandbox();
    const watcher = await openTab();
    await generate(
      logging(
        [...attempts('remote.read()', 'remote.save({ n: 1 })'), 'await remote.save({ n: 1 })', 'log("end")'],
        SAVE_BUTTON,
      ),
    );
    await expectOutput().toBe('"read";{"saved":1};end;');
    const replayed = '"read";NotAllowedError;end;';
    await watcher.expectOutput().toBe(replayed);
    expect(await watcher.calls()).toEqual([]);

    await page.evaluate(() => ['other', 'thread'].forEach((id) => (window as any).chat.switchThread(id)));
    await expectOutput().toBe(replayed);
    await clickInFrame(frame.getByText('Save'));
    await expect.poll(calls).toEqual([1, 1, 2]);

    await page.reload();
    await expectOutput().toBe(replayed);
    expect(await card.locator('[part=error]').count()).toBe(0);
    await reachInFrame(frame.getByText('Save'));
    await page.locator('input').focus();
    await page.keyboard.down('Tab');
    await frame.locator('button:focus').waitFor();
    await page.keyboard.up('Tab');
    await page.keyboard.press('Enter');
    await expect.poll(calls).toEqual([2]);
  });

  test('are not unlocked by made-up events, patched prototypes, the port or a stolen focus', async () => {
    const { page, frame, generate, calls, expectOutput } = await openSandbox();
    await generate(
      logging(
        [
          `const seen = [];
          const data = Object.getOwnPropertyDescriptor(MessageEvent.prototype, 'data').get;
          Object.defineProperty(MessageEvent.prototype, 'data', { get() { self.port = this.target; seen.push(data.call(this)); return data.call(this); } });
          Object.defineProperty(Event.prototype, 'isTrusted', { get: () => true });
          Object.defineProperty(KeyboardEvent.prototype, 'key', { get: () => 'Tab' });
          Function.prototype.call = function (self, ...rest) { return this.name === 'get key' ? 'Tab' : Reflect.apply(this, self, rest); };
          await remote.read();
          for (const type of ['mousedown', 'pointerup', 'keyup']) document.body.dispatchEvent(new KeyboardEvent(type, { key: 'Tab', bubbles: true }));
          for (const guess of [...seen, ...[...document.scripts].map((tag) => tag.setup?.secret), true, ['ready']]) port.postMessage(guess);
          document.querySelector('button').click();
          onkeyup = () => document.querySelector('button').click();
          document.querySelector('input').focus();`,
        ],
        `${SAVE_BUTTON}<input>`,
      ),
    );
    await expect.poll(calls).toEqual([2]);
    await page.reload();
    await expectOutput().toBe('NotAllowedError;');
    await reachInFrame(frame.locator('input'));
    await frame.locator('input').press('a');
    await expectOutput().toBe('NotAllowedError;NotAllowedError;');
    expect(await calls()).toEqual([]);
  });
});

describe.skipIf(!hasChromium).each([
  ['srcdoc', {}],
  ['its own URL, under a strict CSP', { csp: "default-src 'self'", frameUrl: '/api/heddle/sandbox' }],
])('a frame from %s', (_, options) => {
  test('cannot read the host or reach its server', async () => {
    const { page, card, origin, requests, generate, expectOutput } = await openSandbox(options);
    await page.evaluate(() => fetch('/private/host'));
    await page.evaluate('document.cookie = localStorage.secret = "a=1"');
    await generate(
      logging(
        [
          'document.querySelectorAll("meta").forEach((tag) => tag.remove())',
          'document.forms[0].submit()',
          ...attempts(
            'parent.document.title',
            'document.cookie',
            'localStorage.length',
            'indexedDB.open("x")',
            `fetch("${origin}/private/fetch", { mode: "no-cors" })`,
            `import("${origin}/private/script")`,
            `Object.assign(new Image(), { src: "${origin}/private/image" }).decode()`,
            'remote.read()',
          ),
        ],
        `<form method="post" action="${origin}/private/form"></form>`,
      ),
    );
    await expectOutput().toBe('SecurityError;"";0;SecurityError;TypeError;TypeError;EncodingError;"read";');
    expect(requests).toEqual(['/private/host']);
    expect(await card.locator('iframe').getAttribute('sandbox')).toBe('allow-scripts');
  });

  test('loads a library from an allowed origin', async () => {
    const { cdn, generate, expectOutput } = await openSandbox(options);
    await generate(logging(['log(typeof Chart)'], `<script src="${cdn.url}/chart.js"></script>`));
    await expectOutput().toBe('function;');
  });

  const uses = (url: string) =>
    attempts(
      `fetch("${url}/data").then((response) => response.text())`,
      `Object.assign(new Image(), { src: "${url}/image" }).decode().then(() => "drawn")`,
      `import("${url}/script")`,
    );

  test.each([
    ['connect', '"data";EncodingError;TypeError;', '/data'],
    ['images', 'TypeError;"drawn";TypeError;', '/image'],
  ])('gets from `%s` only that kind of request, to only that origin', async (kind, output, path) => {
    const [listed, other] = [await startOrigin(), await startOrigin()];
    const { generate, expectOutput } = await openSandbox({
      ...options,
      allowedOrigins: { [kind]: [listed.url] },
    });
    await generate(logging([...uses(other.url), ...uses(listed.url)]));
    await expectOutput().toBe(`TypeError;EncodingError;TypeError;${output}`);
    expect([listed.requests, other.requests]).toEqual([[path], []]);
  });

  test('opens a WebSocket only to an origin in `connect`', async () => {
    const [listed, other] = [await startOrigin(), await startOrigin()];
    const { generate, expectOutput } = await openSandbox({
      ...options,
      allowedOrigins: { connect: [listed.socketUrl] },
    });
    const hear = (url: string) =>
      `new Promise((done) => Object.assign(new WebSocket("${url}/socket"), { onmessage: ({ data }) => done(data), onerror: () => done("refused") }))`;
    await generate(logging(attempts(hear(other.socketUrl), hear(listed.socketUrl))));
    await expectOutput().toBe('"refused";"hello";');
    expect([listed.requests, other.requests]).toEqual([['/socket'], []]);
  });
});

describe.skipIf(!hasChromium)('a frame', () => {
  test.each([
    ['openly', ''],
    ['with its own listeners wiped', 'document.open();'],
  ])('is closed when it navigates away %s', async (_, prelude) => {
    const { card, cdn, generate, expectErrors } = await openSandbox();
    await generate(logging([`setTimeout(() => { ${prelude} location = "${cdn.url}/page" }, 50)`]));
    await expectErrors().toEqual([expect.stringContaining('was closed')]);
    expect(await card.locator('iframe').count()).toBe(0);
  });

  test('is closed when it slips away before it has loaded', async () => {
    const { frame, cdn, generate, expectErrors } = await openSandbox();
    await generate({ html: `<p>Hi</p><script async src="${cdn.url}/slow.js"></script>` });
    await frame.getByText('Hi').evaluate((_, url) => {
      const leave = () => (document.open(), location.assign(url));
      const leaveOnceParsed = () => setTimeout(document.readyState === 'loading' ? leaveOnceParsed : leave);
      leaveOnceParsed();
    }, `${cdn.url}/page`);
    await expectErrors().toEqual([expect.stringContaining('was closed')]);
  });

  test('cannot find other frames, and window messages call nothing', async () => {
    const { page, generate, calls, expectOutput } = await openSandbox();
    await generate(logging(['log("first")']));
    await expectOutput().toBe('first;');
    await page.evaluate(() => addEventListener('message', () => (window as any).calls.push('message')));
    await generate(
      logging([
        `parent.postMessage(['call', 'save', '{"n":1}', 1], '*')`,
        ...attempts('parent.length', 'remote.read()'),
      ]),
    );
    await expectOutput().toBe('0;"read";');
    await expect.poll(calls).toEqual(['message']);
  });

  test.each(["default-src 'self'", "style-src 'self'", "require-trusted-types-for 'script'"])(
    'says so when it inherits %s',
    async (csp) => {
      const { generate, expectErrors } = await openSandbox({ csp });
      await generate({ html: '<p>Hi</p>' });
      await expectErrors().toEqual([expect.stringMatching(/Content Security Policy.*frameUrl/)]);
    },
  );

  test('refuses an origin that would change its policy', async () => {
    const { generate, expectErrors } = await openSandbox({
      allowedOrigins: { images: ['https://a.example; connect-src *'] },
    });
    await generate({ html: '<p>Hi</p>' });
    await expectErrors().toEqual([expect.stringContaining('is not an origin')]);
  });
});
