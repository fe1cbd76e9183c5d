import { scriptedAgent } from 'heddle/testing';
import { BehaviorSubject, EMPTY, map, Observable, of, throwError, timer } from 'rxjs';
import { expect, onTestFinished, test } from 'vitest';
import { callsOf } from '../../test/runtime.js';

function chatWith(handler: () => unknown) {
  const agent = scriptedAgent([{ tool: 'act' }, 'Done']);
  const client = agent.client();
  onTestFinished(() => client.dispose());
  return { agent, chat: client.chat({ tools: [{ name: 'act', description: 'Act', handler }] }) };
}

async function answerOf(handler: () => unknown) {
  const { agent, chat } = chatWith(handler);
  await chat.send('Go');
  return agent.requests[1]!.messages.at(-1) as { content: string; error?: string };
}

const shared = { n: 1 };

test.each<[string, () => unknown, string]>([
  ['an Observable', () => timer(1).pipe(map(() => ({ id: 7 }))), '{"id":7}'],
  ['an Observable that never ends', () => new BehaviorSubject('now'), 'now'],
  ['an empty Observable', () => EMPTY, 'null'],
  ['a promise of an Observable of a Response', async () => of(Response.json([1])), '[1]'],
  ['a Response with no body', () => new Response(null, { status: 204 }), 'null'],
  ['a Map of Sets', () => new Map([['a', new Set([1, 2])]]), '{"a":[1,2]}'],
  ['a Map with objects for keys', () => new Map([[{ id: 1 }, 'x']]), '[[{"id":1},"x"]]'],
  [
    'a Date and a BigInt',
    () => [new Date(0), 2n ** 64n],
    '["1970-01-01T00:00:00.000Z","18446744073709551616"]',
  ],
  ['other collections', () => [new Uint8Array([1]), new URLSearchParams('a=b')], '[[1],[["a","b"]]]'],
  [
    'an Error inside a result',
    () => ({ failed: new RangeError('Far') }),
    '{"failed":{"name":"RangeError","message":"Far"}}',
  ],
  ['one object twice', () => [shared, shared], '[{"n":1},{"n":1}]'],
])('the agent gets the value of %s', async (_, handler, content) => {
  const answer = await answerOf(handler);
  expect([answer.content, answer.error]).toEqual([content, undefined]);
});

const cycle: Record<string, unknown> = {};
cycle.self = cycle;

test.each<[string, () => unknown, RegExp]>([
  ['a cycle', () => cycle, /^The tool ran, but .*circular/],
  ['a function', () => () => 1, /^The tool ran, but .*function/],
  ['a Blob', () => new Blob(['x']), /^The tool ran, but .*Blob/],
  ['a promise inside a result', () => ({ later: Promise.resolve(1) }), /^The tool ran, but .*Promise/],
  ['an Observable inside a result', () => [of(1)], /^The tool ran, but .*Observable/],
  ['a returned Error', () => new Error('No stock'), /^No stock$/],
  ['a failed Response', () => new Response('No such order', { status: 404 }), /^404: No such order$/],
  ['a failing Observable', () => throwError(() => ({ status: 409, message: 'Taken' })), /^409 Taken$/],
  ['a thrown object', () => Promise.reject({ reason: 'closed' }), /^{"reason":"closed"}$/],
  ['a thrown nothing', () => Promise.reject(undefined), /^The tool failed.$/],
])('the agent gets an error for %s', async (_, handler, error) => {
  expect((await answerOf(handler)).error).toMatch(error);
});

test('Stop unsubscribes from a handler’s Observable', async () => {
  let subscribers = 0;
  const { agent, chat } = chatWith(() => new Observable(() => (subscribers++, () => void subscribers--)));
  const sent = chat.send('Go');
  await expect.poll(() => subscribers).toBe(1);
  chat.stop();
  await sent;
  expect([subscribers, agent.requests.length, callsOf(chat)[0]!.status]).toEqual([0, 1, 'interrupted']);
});
