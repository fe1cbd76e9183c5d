import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { scriptedAgent } from 'heddle/testing';
import { expect, test } from 'vitest';
import { serveAgent } from '../../test/backends.js';
import { bearer, CLI, JWT_SECRET, startCli } from '../../test/cli.js';
import { gate, lines, listen, scratchFile, testClient, until } from '../../test/runtime.js';

const run = (...args: string[]) =>
  new Promise<{ code: unknown; output: string }>((resolve) =>
    execFile(process.execPath, [...CLI, ...args], (error, out, err) =>
      resolve({ code: error?.code ?? 0, output: out + err }),
    ),
  );

test('--help lists the options and gives examples', async () => {
  expect(await run('--help')).toEqual({
    code: 0,
    output: expect.stringMatching(/--agent.*--host.*--postgres.*--jwks-url.*HEDDLE_.*Examples/s),
  });
});

const AGENT = ['serve', '--agent', 'http://127.0.0.1/agent'];
test.each([
  [['serve'], /where the agent is/],
  [['serve', '--agent', 'localhost:8000'], /must be like http/],
  [[...AGENT, '--prot', '1'], /Unknown option '--prot'/],
  [[...AGENT, '--port', 'eighty'], /--port must be a number/],
  [[...AGENT, '--jwt-secret', ''], /--jwt-secret is empty/],
  [[...AGENT, '--identity', 'jwt'], /either a secret or a JWKS URL/],
])('%j fails with one line that says why', async (args, message) => {
  const { code, output } = await run(...args);
  expect([code, output.trim().split('\n')]).toEqual([1, [expect.stringMatching(message)]]);
});

test('a database that does not answer stops the command, and its password is not shown', async () => {
  const { url, server } = await listen(() => {});
  server.on('connection', (socket) => socket.destroy());
  const { code, output } = await run(
    ...AGENT,
    '--postgres',
    url.replace('http://', 'postgres://me:hunter2@'),
  );
  expect([code, output]).toEqual([
    1,
    expect.stringMatching(/^heddle: Could not use the database(?!.*hunter2)/),
  ]);
});

test('serves a page on loopback, and gives each browser an identity, by default', async () => {
  const { url } = await startCli(['--agent', await serveAgent(scriptedAgent([])), '--sqlite', scratchFile()]);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/api\/heddle$/);
  expect(await (await fetch(new URL('/', url))).text()).toContain('<script src="/api/heddle/embed.js">');
  expect((await fetch(`${url}/threads`)).headers.get('set-cookie')).toContain('heddle_id=');
});

test.each([
  [[], 'Drop the users table', 1],
  [['--agent-thread-names'], 'A dropped table', 2],
])('with %j a thread is named %j, and the agent runs %i times', async (flags, name, runs) => {
  const agent = scriptedAgent(['Dropped.', 'A dropped table']);
  const args = ['--agent', await serveAgent(agent), '--sqlite', scratchFile(), '--jwt-secret', JWT_SECRET];
  const { url } = await startCli([...args, ...flags]);
  const client = testClient({ url, headers: await bearer({ sub: 'ann' }) });
  await client.chat().send('Drop the users table');
  const { threads } = await until(client.threads(), ({ threads }) => threads[0]?.name);
  expect([threads[0]!.name, agent.requests.length]).toEqual([name, runs]);
});

test('takes its settings from the environment, drains on SIGTERM, and keeps its threads', async () => {
  const hold = gate();
  const env = {
    HEDDLE_AGENT: await serveAgent(scriptedAgent([['Part', hold, 'Rest']])),
    HEDDLE_SQLITE: scratchFile(),
    HEDDLE_JWT_SECRET: JWT_SECRET,
    HEDDLE_SHUTDOWN_GRACE_SECONDS: '60',
    HEDDLE_NO_THREAD_NAMES: 'true',
  };
  const headers = await bearer({ sub: 'ann' });
  const { url, child } = await startCli([], env);
  expect((await fetch(`${url}/threads`)).status).toBe(401);
  const chat = testClient({ url, headers }).chat({ threadId: 't' });
  void chat.send('Hi');
  await until(chat, ({ messages }) => messages[1]);
  child.kill('SIGTERM');
  await expect.poll(async () => (await fetch(`${url}/health`)).status).toBe(503);
  hold.open();
  expect((await once(child, 'exit'))[0]).toBe(0);

  const again = testClient({ url: (await startCli([], env)).url, headers }).chat({ threadId: 't' });
  expect(lines(await until(again, ({ status }) => status === 'idle'))).toEqual([
    'user: Hi',
    'assistant: Part',
    'assistant: Rest',
  ]);
}, 60_000);
