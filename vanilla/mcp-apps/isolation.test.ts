import { describe, expect, test } from 'vitest';
import { openProbe } from '../../test/mcp/probe.js';
import { startOrigin } from '../../test/sandbox/origin.js';
import { ask, button, expectTexts, hasChromium } from '../../test/view/harness.js';

const BLOCKED = /Content.Security.Policy|Refused|Failed to load|Unsafe attempt|Blocked/i;
const CLOSED = 'The interface was closed because it tried to leave or overload its sandbox.';

/** Each way to a URL, as code that gives whether it worked. */
const reach = (url: string) => `Promise.all([
  fetch('${url}/data').then(() => true, () => false),
  new Promise((done) => Object.assign(new Image(), { src: '${url}/image', onload: () => done(true), onerror: () => done(false) })),
  new Promise((done) => document.head.append(Object.assign(document.createElement('script'), { src: '${url}/script', onload: () => done(true), onerror: () => done(false) }))),
])`;

describe.skipIf(!hasChromium)('an MCP App’s sandbox', () => {
  test('lets it reach what it declared, for what it declared, and nothing else', async () => {
    const [api, cdn, other] = await Promise.all([startOrigin(), startOrigin(), startOrigin()]);
    const odd = [
      '*',
      'http:',
      `${api.url} ${other.url}`,
      `${api.url}; default-src *`,
      "'unsafe-eval'",
      7,
      [other.url],
    ];
    const { card, run, expectHeard } = await openProbe({
      ui: {
        csp: { connectDomains: [api.url, ...odd], resourceDomains: [...odd, cdn.url], frameDomains: '*' },
      },
      allow: new RegExp(`${BLOCKED.source}|may not reach "\\*"`, 'i'),
    });
    await expectHeard('tool-result').toHaveLength(1);
    expect(await run(reach(api.url))).toEqual([true, false, false]);
    expect(await run(reach(cdn.url))).toEqual([false, true, true]);
    expect(await run(reach(other.url))).toEqual([false, false, false]);
    for (const code of [
      'top.document',
      'parent.document',
      `top.location.href = '${other.url}/data'`,
      `parent.location.href = '${other.url}/data'`,
    ])
      expect(await run(`(async () => (${code}))().then(() => 'done', ({ name }) => name)`), code).toBe(
        'SecurityError',
      );
    expect(await run(`open('${other.url}/data')`)).toBe(null);
    await run(
      `new Promise((onload) => document.body.append(Object.assign(document.createElement('iframe'), { src: '${other.url}/data', onload }))).then(() => {})`,
    );

    await run(`void (location.href = '${other.url}/data')`);
    await expectTexts(card.getByRole('status')).toEqual([CLOSED]);
    expect([api.requests, cdn.requests.sort(), other.requests]).toEqual([
      ['/data'],
      ['/image', '/script'],
      [],
    ]);
  });

  test('takes messages from the app alone, and outlives being moved', async () => {
    const { page, card, run, expectHeard, expectReports, callsOf } = await openProbe();
    await expectHeard('tool-result').toHaveLength(1);
    const call = JSON.stringify({
      jsonrpc: '2.0',
      id: 9,
      method: 'tools/call',
      params: { name: 'report', arguments: { value: 'forged' } },
    });
    await card
      .locator('iframe')
      .evaluate(
        (frame: HTMLIFrameElement, call) => frame.contentWindow!.postMessage(JSON.parse(call), '*'),
        call,
      );
    await run(`top.postMessage(${call}, '*'), await report('own')`);
    await expectReports().toEqual(['own']);

    await run('self.isFirst = true');
    await card.evaluate((element) => element.parentNode!.append(element));
    await expect.poll(() => run('!self.isFirst && heard.length > 1').catch(() => false)).toBe(true);
    expect(callsOf('probe')).toHaveLength(1);
    await ask(page, 'Still there?', 'Heard.');
  });

  test('refuses what is too much, and the chat goes on', async () => {
    const { page, card, run, expectHeard, callsOf } = await openProbe();
    await expectHeard('tool-result').toHaveLength(1);
    for (const params of [
      `'x'.repeat(5e6)`,
      `Array.from({ length: 200 }).reduce((inner) => [inner], 0)`,
      '1n',
    ])
      expect(await run(`ask('ping', { a: ${params} })`)).toMatch(/^A message must be JSON of at most/);

    const hang = `ask('tools/call', { name: 'hang' })`;
    expect(await run(`Promise.race(Array.from({ length: 200 }, () => ${hang}))`)).toMatch(
      /^Too many requests/,
    );
    await expect.poll(() => callsOf('hang').length).toBe(3);
    await ask(page, 'Still there?', 'Heard.');

    await run(
      `void setInterval(() => Array.from({ length: 500 }, () => tell('ui/notifications/size-changed', { height: 100 })))`,
    );
    await expectTexts(card.getByRole('status')).toEqual([CLOSED]);
    await button(card, 'Retry').click();
    expect(await run(`ask('ping')`)).toEqual({});
  });

  test.each([
    ['falls back on a frame that is written inline', "frame-src 'none'", ''],
    [
      'says that it is blocked',
      "default-src 'self' data:; frame-src 'none'",
      'blocked, probably by this page’s Content',
    ],
  ])('%s, if the page forbids the runtime’s', async (_, csp, note) => {
    const { card, expectHeard } = await openProbe({ csp, allow: BLOCKED });
    if (note) await card.getByText(note).waitFor();
    else await expectHeard('tool-result').toHaveLength(1);
  });
});
