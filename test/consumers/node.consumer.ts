import { beforeAll, expect, test } from 'vitest';
import { createApp, type App } from './app.js';
import { run } from './run.js';

let app: App;
beforeAll(async () => {
  app = await createApp('node', ['@types/node@20', 'typescript@5.9']);
});

const evaluate = (code: string) => run(app.folder, process.execPath, '--input-type=module', '--eval', code);

test('a server type-checks, libraries included, and runs with no peer at all', async () => {
  expect(app.peers).toEqual([]);
  expect(await app.run('tsc')).toBe('');
  expect(await run(app.folder, process.execPath, 'dist/main.js')).toBe('Scripted reply\n');
});

test.each([
  [
    'ai@6',
    `const { modelAgent } = await import('heddle/server');
     const input = { threadId: 't', runId: 'r', messages: [], tools: [], context: [] };
     const options = { signal: new AbortController().signal, user: 'ann' };
     for await (const event of modelAgent({ model: 'any' })(input, options));`,
  ],
  ['pg', `await (await import('heddle/server/postgres')).postgresStore('postgres://127.0.0.1/x').get('t');`],
  [
    'ioredis',
    `await (await import('heddle/server/redis')).redisCoordinator('redis://127.0.0.1').holder('t');`,
  ],
])('without %s, the error says to install it', async (name, code) => {
  const output = await evaluate(`try { ${code} } catch (error) { console.log(error.message); }`);
  expect(output).toContain(`\`npm install ${name}\``);
});

test.each([
  ['--postgres', 'postgres://127.0.0.1/x', 'pg'],
  ['--redis', 'redis://127.0.0.1', 'ioredis'],
])('`heddle serve %s` says what to install', async (flag, url, name) => {
  const serving = app.run('heddle', 'serve', '--port', '0', '--agent', 'http://127.0.0.1/agent', flag, url);
  await expect(serving).rejects.toThrow(new RegExp(`^heddle: .*\`npm install ${name}\``, 'm'));
});

// A binding imports its framework statically, so the error is the loader's own.
test.each([
  ['heddle/react', 'react'],
  ['heddle/angular', '@angular/core'],
])('%s names its missing framework', async (entry, name) => {
  const output = await evaluate(`await import('${entry}').catch((error) => console.log(error.message));`);
  expect(output).toContain(`Cannot find package '${name}'`);
});
