import { expect } from 'vitest';
import {
  args,
  call,
  callEnd,
  chunk,
  conforms,
  departs,
  end,
  inRun,
  run,
  said,
  say,
  SAYING,
  start,
  text,
} from '../../../test/conformance.js';

const scout = { subagentRunId: 's' };
const launched = { type: 'SUBAGENT_STARTED', ...scout, name: 'lookout' };
const returned = { type: 'SUBAGENT_FINISHED', ...scout };
// A delta need not repeat whose it is.
const report = [start('m', scout), text('m', 'All clear.'), end('m', scout)];
const replies = [{ ...said('m', 'All clear.'), ...scout }];
const finished = { subagents: [{ id: 's', name: 'lookout', status: 'finished' }] };
const delivered = inRun('SUBAGENT_STARTED', ...SAYING, 'SUBAGENT_FINISHED');

conforms('subagent-unannounced-attribution-accepted', { stream: run(...report), replies });

conforms('subagent-terminal-closes-open-chunk-stream', {
  stream: run(launched, chunk('All ', { messageId: 'm', ...scout }), chunk('clear.', scout), returned),
  replies,
  check: ({ events }) =>
    expect(events.slice(-3)).toMatchObject([end('m'), returned, { type: 'RUN_FINISHED' }]),
});

departs('era-0-0-57-subagent-dropped-with-warning', {
  stream: run(launched, ...report, returned),
  replies,
  run: finished,
  delivered,
});

departs('run-finished-with-active-subagent-fatal', {
  stream: run(launched, ...report),
  replies,
  run: finished,
  delivered,
});

departs('subagent-started-missing-name-fatal', {
  stream: run({ type: 'SUBAGENT_STARTED', ...scout }, ...report, returned),
  replies,
  run: { subagents: [{ id: 's', name: '', status: 'finished' }] },
});

departs('subagent-finished-unstarted-fatal', {
  stream: run(returned, ...say('m', 'All clear.')),
  replies: [said('m', 'All clear.')],
  run: { subagents: [] },
  delivered: inRun(...SAYING),
  warnings: ['SUBAGENT_FINISHED'],
});

departs('subagent-attribution-mismatch-fatal', {
  stream: run(call('c', 'scan', scout), args('c', '{}'), callEnd('c', { subagentRunId: 'stowaway' })),
  replies: [{ ...scout, toolCalls: [{ id: 'c', function: { name: 'scan', arguments: '{}' } }] }],
  warnings: ['subagentRunId'],
  check: ({ last }) => expect(last('TOOL_CALL_END')).toEqual(callEnd('c', scout)),
});
