import { once } from 'node:events';
import { sqliteStore } from 'heddle/server';
import { expect, test } from 'vitest';
import { bearer, JWT_SECRET, startCli } from '../test/cli.js';
import { listen, runInput, scratchFile } from '../test/runtime.js';

const DELTA = { type: 'TEXT_MESSAGE_CONTENT', messageId: 'm', delta: 'again '.repeat(8000) };

/** `heddle serve` on a small heap, in front of an agent that never stops. */
async function startSmall(path = scratchFile()) {
  const agent = await listen(async (_, response) => {
    while (!response.closed)
      if (!response.write(`data: ${JSON.stringify({ ...DELTA, type: 'TEXT_MESSAGE_CHUNK' })}\n\n`))
        await once(response, 'drain');
  });
  const args = ['--agent', agent.url, '--sqlite', path, '--jwt-secret', JWT_SECRET];
  const { url } = await startCli(args, { NODE_OPTIONS: '--max-old-space-size=192' });
  const headers = { ...(await bearer({ sub: 'ann' })), 'content-type': 'application/json' };
  return (route: string, body?: string) =>
    fetch(url + route, { method: body ? 'POST' : 'GET', headers, body });
}

test('an agent that never stops ends at the limit, and what arrived stays', async () => {
  const ask = await startSmall();
  const stream = await (await ask('/agent/default/run', JSON.stringify(runInput('t')))).text();
  expect(stream.slice(-300)).toMatch(/"RUN_ERROR".*maxRunSize.*"limit"/);
  const { messages } = await (await ask('/threads/t')).json();
  expect(messages[1].content.length).toBeGreaterThan(16_000_000);
}, 120_000);

test('a stored run that is larger than the heap is closed at the next start', async () => {
  const path = scratchFile();
  const store = sqliteStore(path);
  await store.create({ id: 't', user: 'ann', agentId: 'default', createdAt: new Date().toISOString() });
  const opening = [
    { type: 'RUN_STARTED', threadId: 't', runId: 'r' },
    { type: 'TEXT_MESSAGE_START', messageId: 'm', role: 'assistant' },
  ];
  let after = 0;
  for (const events of [opening, ...Array(250).fill(Array(20).fill(DELTA))]) {
    await store.append([
      {
        threadId: 't',
        runId: 'r',
        after,
        opens: !after,
        events: events.map((each: object) => JSON.stringify(each)),
      },
    ]);
    after += events.length;
  }
  const ask = await startSmall(path);
  await expect.poll(async () => (await store.get('t'))!.activeRunId, { timeout: 90_000 }).toBeNull();
  await store.close();
  const { run, messages } = await (await ask('/threads/t')).json();
  expect([run.error.code, messages[0].content.length > 16_000_000]).toEqual(['incomplete', true]);
}, 180_000);

test('no request under the size limit takes memory out of proportion', async () => {
  const ask = await startSmall();
  const many = (item: string, count: number) => `[${Array(count).fill(item)}]`;
  const bodies = {
    nested: `"messages":[],"state":${'['.repeat(7e6)}${']'.repeat(7e6)}`,
    wide: `"messages":[],"state":${many('{}', 5e6)}`,
    numbers: `"messages":[],"state":${many('0', 7e6)}`,
    'bad messages': `"messages":${many('{}', 190_000)}`,
    'bad tools': `"messages":[],"tools":${many('0', 900_000)}`,
    'bad parts': `"messages":[{"id":"m","role":"user","content":${many('{}', 190_000)}}]`,
  };
  for (const [name, body] of Object.entries(bodies))
    expect([400, 413], name).toContain(
      (await ask('/agent/default/start', `{"threadId":"t","runId":"r",${body}}`)).status,
    );
  expect((await ask('/health')).status).toBe(200);
}, 120_000);
