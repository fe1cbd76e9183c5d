import assert from 'node:assert/strict';
import { createClient } from 'heddle';
import { cpuTime } from '../harness/cpu.js';
import { fetchOf, runOf } from '../workloads/events.js';
import { prose } from '../workloads/text.js';

export const title = '2,000 state deltas that each change one item, with one subscriber';
export const unit = 'kB of state';
export const sizes = [100, 1000];
/** It has no target, and its set-up takes far longer than its samples. */
export const rounds = 1;
export const warmUps = 5;
export const samples = 9;

const DELTAS = 2000;
/** Each is 100 characters of JSON, near enough. */
const item = (i) => ({ id: `item-${i}`, votes: 0, text: prose(60, i) });

/** @param keyOf The key of an item in the collection. */
const contender = (collect, keyOf) => async (kilobytes) => {
  const count = kilobytes * 10;
  const initialState = { items: collect(Array.from({ length: count }, (_, i) => item(i))) };
  const expected = JSON.parse(JSON.stringify(initialState));
  const events = Array.from({ length: DELTAS }, (_, i) => {
    const key = keyOf((i * 7919) % count);
    expected.items[key].votes = i + 1;
    return { type: 'STATE_DELTA', delta: [{ op: 'replace', path: `/items/${key}/votes`, value: i + 1 }] };
  });
  const fetch = fetchOf(runOf({}, events));
  const chat = createClient({ agentUrl: 'http://127.0.0.1/agent', fetch }).chat({ initialState });
  let seen;
  chat.state$.subscribe((state) => (seen = state));
  const ms = await cpuTime(() => chat.send('Go'));
  assert.deepEqual(seen, expected);
  return { 'CPU ms': ms };
};

export const contenders = {
  'items in an array': contender(
    (items) => items,
    (i) => i,
  ),
  'items by id': contender(
    (items) => Object.fromEntries(items.map((each) => [each.id, each])),
    (i) => `item-${i}`,
  ),
};
