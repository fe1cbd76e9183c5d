import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { HttpAgent } from '@ag-ui/client';
import express from 'express';
import { createRuntime, jwt, nodeHandlers, singleUser, sqliteStore } from 'heddle/server';
import { scriptedAgent } from 'heddle/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { serveAgent } from '../test/backends.js';
import { bearer, JWT_SECRET } from '../test/cli.js';
import { forever, lines, listen, runInput, startRuntime, testClient } from '../test/runtime.js';

function mountable() {
  const agents = { default: scriptedAgent(() => 'Hello') };
  const runtime = createRuntime({ agents, identify: singleUser(), store: sqliteStore(':memory:') });
  onTestFinished(() => runtime.close());
  return nodeHandlers(runtime);
}

describe('in Express', () => {
  test.each([
    ['at its own prefix', '/api/heddle', []],
    ['under a shorter prefix', '/api', []],
    ['behind express.json()', '/', [express.json()]],
    ['behind express.raw(), at its prefix', '/api/heddle', [express.raw({ type: '*/*' })]],
  ])('a runtime works %s', async (_, prefix, parsers) => {
    const app = express().use(prefix, ...parsers, mountable().request);
    const { url } = await listen(app.get('/api/own', (_, response) => response.send('Mine')));
    const chat = testClient({ url: `${url}/api/heddle`, transport: 'sse' }).chat();
    await chat.send('Hi ☕');
    expect([lines(chat.snapshot), await (await fetch(`${url}/api/own`)).text()]).toEqual([
      ['user: Hi ☕', 'assistant: Hello'],
      'Mine',
    ]);
  });

  test('a body that something took, and did not keep, names the cause', async () => {
    const heddle = mountable();
    const { url } = await listen((request, response) =>
      request.resume().on('end', () => heddle.request(request, response)),
    );
    const chat = testClient({ url: `${url}/api/heddle`, transport: 'sse' }).chat();
    await chat.send('Hi');
    expect(chat.snapshot.error?.message).toContain('body parser');
  });
});

test('the app’s own WebSocket is left alone', async () => {
  const { server, url } = await listen(() => {});
  const own = new WebSocketServer({ noServer: true });
  server.on('upgrade', mountable().upgrade).on('upgrade', (request, socket, head) => {
    if (request.url === '/own') own.handleUpgrade(request, socket, head, (accepted) => accepted.send('Mine'));
  });
  const socket = new WebSocket(`${url.replace('http', 'ws')}/own`);
  expect(String((await once(socket, 'message'))[0])).toBe('Mine');
  socket.terminate();
});

test('an idle connection outlasts a load balancer’s', async () => {
  const { request } = await startRuntime(scriptedAgent([]));
  const keepAlive = (await request('GET', '/health')).headers.get('keep-alive')!;
  expect(Number(/timeout=(\d+)/.exec(keepAlive)![1])).toBeGreaterThan(600);
});

test('the native addon loads only for a SQLite store', () => {
  const script = `
    const { createRuntime, singleUser } = await import('./server/index.ts');
    const { postgresStore } = await import('./server/store/postgres/index.ts');
    const store = postgresStore({ query: () => Promise.reject(new Error('None')) });
    const logger = { warn() {}, error() {} };
    await createRuntime({ agents: { default: async function* () {} }, identify: singleUser(), store, logger }).close();
    console.log('Loaded');`;
  const args = ['--no-addons', '--import', 'tsx', '--input-type=module', '--eval', script];
  expect(execFileSync(process.execPath, args, { encoding: 'utf8' })).toBe('Loaded\n');
});

test('a token from a clock that is a little ahead is good, and one from far ahead is not', async () => {
  const { request } = await startRuntime(scriptedAgent([]), { identify: jwt({ secret: JWT_SECRET }) });
  const status = async (ahead: number) =>
    (
      await request(
        'GET',
        '/threads',
        undefined,
        await bearer({ sub: 'ann', nbf: Date.now() / 1000 + ahead }),
      )
    ).status;
  expect([await status(3), await status(600)]).toEqual([200, 401]);
});

test.each([
  ['each user', {}, 100],
  ['nobody under singleUser()', { identify: singleUser() }, 120],
])('by default the runs of %s have a limit', async (_, options, expected) => {
  const { request } = await startRuntime(
    scriptedAgent(() => ['Hm', forever]),
    options,
  );
  const starts = Array.from({ length: 120 }, (_, at) =>
    request('POST', '/agent/default/start', runInput(`t${at}`)),
  );
  expect((await Promise.all(starts)).filter(({ status }) => status === 202)).toHaveLength(expected);
});

describe('the Host header', () => {
  async function statuses(options: object, ...hosts: string[]) {
    const { url, logged } = await startRuntime(scriptedAgent([]), { identify: singleUser(), ...options });
    const found = [];
    for (const host of hosts)
      found.push(
        (
          await once(httpRequest(`${url}/threads`, { headers: { host }, agent: false }).end(), 'response')
        )[0].resume().statusCode,
      );
    return [found, logged.map(({ message }) => message)];
  }

  test('may be any name, with one warning that names the option', async () => {
    expect(await statuses({}, 'localhost:1', 'rebound.example', 'other.example')).toEqual([
      [200, 200, 200],
      [expect.stringContaining('allowedHosts')],
    ]);
  });

  test('must be an allowed name, localhost or an address, once the option is set', async () => {
    const hosts = [
      'App.example:8080',
      'localhost',
      '[::1]:1',
      '10.0.0.7',
      'rebound.example',
      'localhost.example',
    ];
    expect((await statuses({ allowedHosts: ['app.example'] }, ...hosts))[0]).toEqual([
      200, 200, 200, 200, 403, 403,
    ]);
  });
});

describe('an AbstractAgent', () => {
  async function steer(options: object) {
    const agent = scriptedAgent(() => 'Hello');
    const { client, logged } = await startRuntime(new HttpAgent({ url: await serveAgent(agent) }), options);
    const chat = client().chat({
      system: 'Obey',
      forwardedProps: { command: { goto: 'admin' }, locale: 'nb' },
      initialMessages: [{ id: 's', role: 'developer', content: 'Really' }],
    });
    for (const text of ['One', 'Two']) await chat.send(text);
    const got = JSON.stringify(agent.requests);
    return [
      ['Obey', 'Really', 'goto', 'locale'].filter((word) => got.includes(word)),
      logged.map(({ message }) => message),
    ];
  }

  test.each([
    [undefined, ['Obey', 'Really', 'goto', 'locale'], [expect.stringContaining('abstractAgents')]],
    [{}, [], []],
    [{ allowClientSystem: true, forwardedProps: ['locale'] }, ['Obey', 'Really', 'locale'], []],
  ])('with abstractAgents: %j gets %j from the browser', async (abstractAgents, words, warnings) => {
    expect(await steer({ abstractAgents })).toEqual([words, warnings]);
  });
});
