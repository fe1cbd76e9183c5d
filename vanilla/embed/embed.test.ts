import { anonymous } from 'heddle/server';
import { scriptedAgent } from 'heddle/testing';
import { describe, expect, test } from 'vitest';
import { listen } from '../../test/runtime.js';
import {
  ask,
  box,
  button,
  chatTag,
  EMBED,
  expectTexts,
  hasChromium,
  openPage,
  pageOf,
  replies,
  say,
  stopClock,
} from '../../test/view/harness.js';

const DIM = `{ name: 'dim', description: 'Dim', handler: (args) => args, parameters: {
  type: 'object', properties: { level: { type: 'number', maximum: 100 }, room: { default: 'hall' } }, required: ['level'] } }`;

describe.skipIf(!hasChromium)('the embed', () => {
  test('validates a tool’s arguments against plain JSON Schema, with no eval', async () => {
    const script = [{ tool: 'dim', args: { level: 200 } }, { tool: 'dim', args: { level: 20 } }, 'Done'];
    const { page, agent } = await openPage(script, { js: `Heddle.register({ tools: [${DIM}] })` });
    await ask(page, 'Dim', 'Done');
    expect(agent.requests[1]!.messages.at(-1)!.content).toContain('level: It does not fit "maximum": 100');
    expect(agent.requests[2]!.messages.at(-1)!.content).toBe('{"level":20,"room":"hall"}');
    await expect(page.evaluate(`chat.tools = [{ name: 'x', description: '' }]`)).rejects.toThrow(
      'needs a handler',
    );
  });

  test('ends a turn with a tool’s result, sends data with a message, and tells of the finish', async () => {
    const js = `Heddle.register({ tools: [{ ...${DIM}, followUp: false }] });
      var finished = []; addEventListener('heddle-finish', ({ detail }) => finished.push(detail.status));`;
    const { page, agent } = await openPage([{ tool: 'dim', args: { level: 20 } }], { js });
    await page.evaluate(`chat.send('Dim', { forwardedProps: { room: 'hall' } })`);
    expect(agent.requests).toMatchObject([{ forwardedProps: { room: 'hall' } }]);
    expect(await page.evaluate('finished')).toEqual(['idle']);
  });

  test('takes what was set before it upgraded, and what is registered or removed later', async () => {
    const js = `var room = 'hall'; Object.assign(chat, { tools: [${DIM}], state: { lit: 1 }, labels: { welcomeMessageText: 'Hej' } });`;
    const { page, agent } = await openPage(['One', 'Two'], {
      body: chatTag(),
      js,
      csp: "default-src 'self' data:",
    });
    await page.addScriptTag({ url: '/api/heddle/embed.js' });
    await page.getByText('Hej').waitFor();
    await page.evaluate(
      `var remove = chat.register({ context: [{ description: 'Room', value: () => room }] }); room = 'attic'`,
    );
    await ask(page, 'Hi', 'One');
    expect(agent.requests[0]).toMatchObject({
      tools: [{ name: 'dim' }],
      state: { lit: 1 },
      context: [{ value: 'attic' }],
    });
    await page.evaluate('remove(); chat.tools = []');
    await ask(page, 'Hi', 'Two');
    expect(agent.requests[1]).toMatchObject({ tools: [], context: [] });
  });

  test('streams trees of DOM functions and custom elements, and survives one that throws', async () => {
    const js = `var made = 0;
      customElements.define('x-note', class extends HTMLElement { set text(text) { this.textContent = text; } constructor() { super(); made++; } });
      const box = ({ children }) => { const element = document.createElement('section'); element.append(children); return element; };
      chat.onWarning = ({ message }) => (window.warning = message);
      chat.components = [
        { name: 'Box', description: '', children: 'any', component: box },
        { name: 'Note', description: '', props: { text: { type: 'string', 'x-streaming': true } }, component: 'x-note' },
        { name: 'Bad', description: '', component() { throw new Error('Oops'); } },
      ];`;
    const ui = [{ Box: { children: [{ Bad: {} }, { Note: { props: { text: 'Half and whole' } } }] } }];
    const { page, agent } = await openPage([{ ui }, 'Plain **prose**'], { js, paused: true, tokenLength: 1 });
    await say(page, 'Go');
    agent.step(JSON.stringify({ ui }).indexOf(' and'));
    await expectTexts(page.locator('section x-note')).toEqual(['Half']);
    agent.resume();
    await expectTexts(page.locator('section x-note')).toEqual(['Half and whole']);
    expect(await page.evaluate('[made, warning]')).toEqual([1, 'Bad threw, so it is left out. Oops']);
    await ask(page, 'More', 'Plain prose');
    await button(page, 'New chat').click();
    expect(await page.evaluate('chat.children.length')).toBe(0);
  });

  test('dispatches DOM events, and none for history', async () => {
    const js = `var log = []; for (const type of ['ready', 'message', 'state', 'custom', 'error'])
      addEventListener('heddle-' + type, ({ detail }) => log.push([type, detail.message?.content ?? detail.state?.n ?? detail.name ?? detail.error?.message].join(' ').trim()));`;
    const custom = { event: { type: 'CUSTOM', name: 'ping', value: 1 } } as const;
    const { page } = await openPage([[custom, { state: { n: 1 } }, 'Hello'], { error: 'Busy' }], { js });
    await page.evaluate(`chat.send('Hi').then(() => chat.send('Again'))`);
    expect(await page.evaluate('log.toSorted()')).toEqual([
      'custom ping',
      'error Busy',
      'message Again',
      'message Hello',
      'message Hi',
      'ready',
      'state 1',
    ]);
    await page.reload();
    await expectTexts(replies(page)).toEqual(['Hello']);
    expect(await page.evaluate(`log.filter((line) => line.startsWith('message'))`)).toEqual([]);
  });

  test('follows its attributes', async () => {
    const agents = { default: scriptedAgent(() => 'From default'), other: scriptedAgent(() => 'From other') };
    const { page } = await openPage([], { body: EMBED + chatTag('thread-id="a"'), runtime: { agents } });
    const set = (name: string, value: string) => page.evaluate(`chat.setAttribute('${name}', '${value}')`);
    await ask(page, 'Hi', 'From default');
    await set('thread-id', 'b');
    await set('agent-id', 'other');
    await ask(page, 'Hi', 'From other');
    await set('thread-id', 'a');
    await expectTexts(replies(page)).toEqual(['From default']);
    await set('mode', 'popup');
    await button(page, 'Open chat').click();
    await page.evaluate(
      `Object.assign(chat, { url: undefined, threadId: undefined, agentUrl: '/api/heddle/agent/other/run' }).chat && 0`,
    );
    await ask(page, 'Hi', 'From other');
    await page.evaluate('chat.remove()');
    expect(await page.evaluate('chat.chat')).toBeUndefined();
  });

  test('reopens its thread, unless that is gone or someone else’s', async () => {
    let user = 'ann';
    const { page, url } = await openPage(() => 'Hello', { runtime: { identify: () => user } });
    const threadId = () => page.evaluate<string>('chat.chat.snapshot.threadId');
    for (const lose of [
      async () => (user = 'bob'),
      (id: string) => fetch(`${url}/threads/${id}`, { method: 'DELETE' }),
    ]) {
      await ask(page, 'Hi', 'Hello');
      const id = await threadId();
      await page.reload();
      await expectTexts(replies(page)).toEqual(['Hello']);
      await page.goto('about:blank');
      await lose(id);
      await page.goto('/');
      await page.getByText('How can I help you today?').waitFor();
      expect(await threadId()).not.toBe(id);
    }
  });

  test('works with no storage, clipboard API or randomUUID', async () => {
    const js = `Object.defineProperty(window, 'localStorage', { get() { throw new Error('denied'); } });
      delete Crypto.prototype.randomUUID; delete Navigator.prototype.clipboard; delete Navigator.prototype.mediaDevices;`;
    const { page } = await openPage(['Hello'], { js });
    await ask(page, 'Hi', 'Hello');
    await stopClock(page);
    await button(page.locator('.assistant-message'), 'Copy').click();
    await button(page, 'Copied').waitFor();
    await box(page).press('ControlOrMeta+v');
    await expect.poll(() => box(page).inputValue()).toBe('Hello');
  });

  test('gives a new visitor one identity, though two chats connect together', async () => {
    const users = new Set();
    const identify = anonymous();
    const { page } = await openPage([], {
      body: EMBED + chatTag('id="one"') + chatTag('id="two"'),
      runtime: {
        identify: (request, context) =>
          Promise.resolve(identify(request, context)).then((user) => (users.add(user), user)),
      },
    });
    await expect
      .poll(() =>
        page.evaluate("performance.getEntriesByName(location.origin + '/api/heddle/live/ticket').length"),
      )
      .toBe(2);
    expect(users.size).toBe(1);
  });

  test('works from another origin, for an anonymous visitor', async () => {
    let html = '';
    const site = await listen((request, response) =>
      response
        .setHeader('content-type', request.url === '/' ? 'text/html' : 'text/css')
        .end(request.url === '/' ? html : ''),
    );
    const { page, url } = await openPage(['Hello'], {
      body: '',
      runtime: { identify: anonymous(), allowedOrigins: [site.url] },
    });
    html = pageOf(`<script src="${url}/embed.js"></script><heddle-chat url="${url}"></heddle-chat>`);
    await page.goto(site.url);
    await ask(page, 'Hi', 'Hello');
    await page.reload();
    await expectTexts(replies(page)).toEqual(['Hello']);
  });
});
