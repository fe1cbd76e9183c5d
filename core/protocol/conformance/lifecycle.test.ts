import { expect } from 'vitest';
import {
  conforms,
  departs,
  failure,
  FINISHED,
  inRun,
  run,
  said,
  say,
  SAYING,
  snapshot,
  start,
  STARTED,
  text,
} from '../../../test/conformance.js';

const hello = say('m', 'Ahoy.');
const replies = [said('m', 'Ahoy.')];
const second = [
  { ...STARTED, runId: 'second' },
  ...say('n', 'Land ho.'),
  { ...FINISHED, runId: 'second', outcome: { type: 'success' } },
];
const interrupt = { id: 'i', reason: 'confirmation', message: 'Drop anchor?' };
const asking = { type: 'interrupt', interrupts: [interrupt] };

conforms('conformant-run-is-quiet', {
  stream: [
    { ...STARTED, protocolVersion: '1.0' },
    { type: 'STEP_STARTED', stepName: 'greet' },
    ...hello,
    snapshot({ greeted: 1 }),
    { type: 'STEP_FINISHED', stepName: 'greet' },
    FINISHED,
  ],
  replies,
  state: { greeted: 1 },
  run: { status: 'finished', steps: [{ name: 'greet', status: 'finished' }] },
});

conforms('run-finished-cancelled-outcome-accepted', {
  stream: [STARTED, ...hello, { ...FINISHED, outcome: { type: 'cancelled' } }],
  replies,
  run: { status: 'cancelled' },
  delivered: inRun(...SAYING),
  check: ({ last }) => expect(last('RUN_FINISHED').outcome).toEqual({ type: 'cancelled' }),
});

conforms('run-finished-interrupt-outcome-accepted', {
  stream: [STARTED, ...hello, { ...FINISHED, outcome: asking }],
  replies,
  status: 'waiting',
  run: { status: 'interrupted', interrupts: [interrupt] },
  delivered: inRun(...SAYING),
  check: ({ last }) => expect(last('RUN_FINISHED').outcome).toEqual(asking),
});

conforms('two-sequential-runs-accumulate', {
  stream: [...run(...hello), ...second],
  replies: [...replies, said('n', 'Land ho.')],
});

departs('run-error-then-new-run-continues', {
  stream: [STARTED, failure('Ran aground'), ...second],
  replies: [said('n', 'Land ho.')],
  run: { status: 'finished' },
  delivered: inRun(...SAYING),
});

departs('run-error-first-run-continues', {
  stream: [failure('The harbour is shut', { code: 'SHUT' })],
  replies: [],
  error: { code: 'run-failed', message: 'The harbour is shut' },
  delivered: ['RUN_STARTED', 'RUN_ERROR'],
  check: ({ last }) => expect(last('RUN_ERROR').code).toBe('SHUT'),
});

departs('late-run-error-after-finished-run-continues', {
  stream: [...run(...hello), failure('Too late')],
  replies,
  run: { status: 'finished' },
  delivered: inRun(...SAYING),
  warnings: ['RUN_ERROR'],
});

departs('event-after-run-finished-fatal', {
  stream: [...run(...hello), ...say('n', 'Overboard.')],
  replies,
  delivered: inRun(...SAYING),
  warnings: ['TEXT_MESSAGE_START'],
});

departs(
  'first-event-not-run-started-fatal',
  { stream: [...hello, FINISHED], replies, delivered: inRun(...SAYING) },
  { stream: [start('m')], replies: [{ id: 'm', status: 'failed' }], error: { code: 'incomplete' } },
);

departs(
  'nested-run-started-fatal',
  { stream: [STARTED, ...second], replies: [said('n', 'Land ho.')], delivered: inRun(...SAYING) },
  { stream: [STARTED, second[0]!], replies: [], error: { code: 'incomplete' } },
);

departs('open-message-at-run-finished-fatal', {
  stream: run(start('m'), text('m', 'Ahoy.')),
  replies,
  delivered: inRun(...SAYING),
});

departs('step-finished-without-start-fatal', {
  stream: run({ type: 'STEP_FINISHED', stepName: 'moor' }, ...hello),
  replies,
  run: { steps: [] },
  delivered: inRun(...SAYING),
  warnings: ['STEP_FINISHED'],
});

departs('unknown-outcome-array-fatal', {
  stream: [STARTED, { ...FINISHED, outcome: [asking] }],
  replies: [],
  status: 'waiting',
  run: { status: 'interrupted', interrupts: [interrupt] },
  warnings: ['outcome'],
});

const drifting = { ...FINISHED, outcome: { type: 'adrift' } };
departs(
  'unknown-outcome-stripped',
  {
    stream: [STARTED, ...hello, drifting],
    replies,
    delivered: inRun(...SAYING),
    warnings: ['/outcome'],
    check: ({ last }) => expect(last('RUN_FINISHED')).not.toHaveProperty('outcome'),
  },
  { stream: [STARTED, drifting], replies: [], error: { code: 'incomplete' }, warnings: ['/outcome'] },
);
