import { expect } from 'vitest';
import {
  activity,
  conforms,
  departs,
  inRun,
  messages,
  patch,
  run,
  said,
  say,
  snapshot,
  type Case,
} from '../../../test/conformance.js';

const replacedBy = (value: unknown): Case => ({
  stream: run(snapshot({ depth: 12 }), snapshot(value)),
  replies: [],
  state: value,
  delivered: inRun('STATE_SNAPSHOT', 'STATE_SNAPSHOT'),
  check: ({ last }) => expect(last('STATE_SNAPSHOT').snapshot).toEqual(value),
});

conforms('state-snapshot-replaces', replacedBy(['buoy']), replacedBy({ wind: 4 }));

conforms('state-falsy-snapshot-applies', replacedBy(0), replacedBy(false), replacedBy(''));

departs('state-null-snapshot-applies', {
  ...replacedBy(null),
  options: { initialState: { depth: 0 } },
  state: { depth: 0 },
});

conforms('state-delta-applies', {
  stream: run(
    snapshot({ route: { ports: ['Oslo'], isSet: false } }),
    patch([
      { op: 'add', path: '/route/ports/-', value: 'Kiel' },
      { op: 'replace', path: '/route/ports/1', value: 'Riga' },
      { op: 'replace', path: '/route/isSet', value: true },
    ]),
  ),
  replies: [],
  state: { route: { ports: ['Oslo', 'Riga'], isSet: true } },
});

conforms('state-delta-unappliable-warns-and-keeps', {
  stream: run(
    snapshot({ depth: 12 }),
    patch([
      { op: 'replace', path: '/depth', value: 3 },
      { op: 'replace', path: '/cargo/weight', value: 40 },
    ]),
  ),
  replies: [],
  state: { depth: 12 },
  warnings: ['Skipped a STATE_DELTA'],
});

conforms('state-delta-unknown-op-dropped', {
  stream: run(
    snapshot({ depth: 12, wind: 4 }),
    patch([
      { op: 'double', path: '/wind' },
      { op: 'replace', path: '/depth', value: 3 },
    ]),
  ),
  replies: [],
  state: { depth: 3, wind: 4 },
  warnings: ['/delta/0'],
});

const removal = { op: 'remove', path: '/ports/0', value: 'Oslo' };
conforms('open-object-patch-op-extras', {
  stream: run(snapshot({ ports: ['Oslo', 'Kiel'] }), patch([removal])),
  replies: [],
  state: { ports: ['Kiel'] },
  delivered: inRun('STATE_SNAPSHOT', 'STATE_DELTA'),
  check: ({ last }) => expect(last('STATE_DELTA').delta).toEqual([removal]),
});

conforms('messages-snapshot-reconciles-by-id', {
  stream: run(...say('a', 'Nroth.'), ...say('b', 'Belay that.'), messages([said('a', 'North.')])),
  replies: [said('a', 'North.')],
});

const sounding = activity('a', 'sounding', { line: 'port', fathoms: 9 });
const deeper = (messageId: string) => ({
  type: 'ACTIVITY_DELTA',
  messageId,
  activityType: 'sounding',
  patch: [{ op: 'replace', path: '/fathoms', value: 14 }],
});
const sounded = (fathoms: number) => ({
  id: 'a',
  role: 'activity',
  activityType: 'sounding',
  content: { line: 'port', fathoms },
});

conforms('activity-snapshot-then-delta', { stream: run(sounding, deeper('a')), replies: [sounded(14)] });

conforms('activity-replace-false-preserves', {
  stream: run(sounding, activity('a', 'lookout', { line: 'bow', fathoms: 1 }, { replace: false })),
  replies: [sounded(9)],
});

conforms('activity-delta-missing-target-tolerated', {
  stream: run(...say('m', 'Sounding.'), deeper('nowhere')),
  replies: [said('m', 'Sounding.')],
  warnings: ['nowhere'],
});
