import { expect } from 'vitest';
import {
  activity,
  args,
  call,
  callEnd,
  differs,
  FINISHED,
  messages,
  run,
  said,
  say,
  STARTED,
} from '../../../test/conformance.js';

differs('a snapshot decides the order of messages', {
  stream: run(...say('a', 'Bow.'), ...say('b', 'Stern.'), messages([said('b', 'Stern.'), said('a', 'Bow.')])),
  replies: [said('b', 'Stern.'), said('a', 'Bow.')],
});

differs('a snapshot leaves the activities and signatures that it omits', {
  stream: run(
    ...say('m', 'Bow.'),
    { type: 'REASONING_ENCRYPTED_VALUE', subtype: 'message', entityId: 'm', encryptedValue: 'sealed' },
    activity('a', 'sounding', { fathoms: 9 }),
    messages([said('m', 'Bow.'), { id: 'b', role: 'activity', activityType: 'lookout', content: {} }]),
  ),
  replies: [{ id: 'm', encryptedValue: 'sealed' }, { id: 'a' }, { id: 'b' }],
});

const tides = [call('c', 'tides'), args('c', '{"day":1}'), callEnd('c')];
differs('a closed tool call is not opened again', {
  stream: run(...tides, ...tides),
  replies: [{ toolCalls: [{ id: 'c', function: { arguments: '{"day":1}' } }] }],
  warnings: ['a repeat of the call'],
});

const interrupt = { id: 'i', reason: 'confirmation', expiresAt: '2001-01-01T00:00:00Z' };
const asking = {
  stream: [STARTED, { ...FINISHED, outcome: { type: 'interrupt', interrupts: [interrupt] } }],
  replies: [],
  status: 'waiting',
};

differs('an interrupt stays open past its expiry', {
  ...asking,
  check: ({ chat }) => expect(chat.snapshot.interrupts).toMatchObject([interrupt]),
});

differs('a request cancels the interrupts that it leaves out', {
  ...asking,
  async check({ chat, requests }) {
    await chat.send('Never mind');
    expect(requests.at(-1)!.resume).toEqual([{ interruptId: 'i', status: 'cancelled' }]);
  },
});

differs('parentRunId names the run before', {
  stream: run(...say('m', 'Ahoy.')),
  replies: [said('m', 'Ahoy.')],
  async check({ chat, requests, last }) {
    await chat.send('Again');
    expect(last('RUN_STARTED').parentRunId).toBe(requests[0]!.runId);
  },
});
