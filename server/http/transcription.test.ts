import { createOpenAI } from '@ai-sdk/openai';
import { scriptedAgent } from 'heddle/testing';
import { expect, test } from 'vitest';
import { listen, startRuntime } from '../../test/runtime.js';

async function start(status: number, answer: object) {
  const uploads: string[] = [];
  const provider = await listen(async (request, response) => {
    uploads.push(Buffer.concat(await request.toArray()).toString());
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(answer));
  });
  const transcriptionModel = createOpenAI({ baseURL: provider.url, apiKey: 'key' }).transcription(
    'whisper-1',
  );
  const { url, get, logged } = await startRuntime(scriptedAgent([]), { transcriptionModel });
  const post = async (body: string, type = 'audio/webm') =>
    (await fetch(`${url}/transcribe`, { method: 'POST', body: new Blob([body], { type }) })).json();
  return { get, post, uploads, logged };
}

test('a recording goes to the transcription model, and its text comes back', async () => {
  const { get, post, uploads } = await start(200, { text: 'Dim the kitchen' });
  expect(await get('/info')).toEqual({ agents: ['default'], transcription: true });
  expect([await post('sound'), uploads]).toEqual([
    { text: 'Dim the kitchen' },
    [expect.stringContaining('sound')],
  ]);
  expect([await post(''), await post('sound', 'text/plain')]).toMatchObject(
    Array(2).fill({ error: { code: 'invalid' } }),
  );
});

test('silence is an empty text, and a provider’s words stay on the server', async () => {
  expect(await (await start(200, { text: '' })).post('sound')).toEqual({ text: '' });
  const { post, logged } = await start(401, { error: { message: 'sk-secret' } });
  const { error } = await post('sound');
  expect(logged).toMatchObject([{ error: { message: 'sk-secret' } }]);
  expect(error).toEqual({ code: 'run-failed', message: expect.not.stringContaining('sk-secret') });
});

test('a runtime with no model says so', async () => {
  const { get, request } = await startRuntime(scriptedAgent([]));
  expect([(await get('/info')).transcription, (await request('POST', '/transcribe')).status]).toEqual([
    false,
    404,
  ]);
});
