import { expect } from 'vitest';
import {
  args,
  call,
  callChunk,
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

const tides = { id: 'c', type: 'function', function: { name: 'tides', arguments: '{"port":"Bergen"}' } };

conforms('triad-assembles-message', {
  stream: run(start('m', { role: 'assistant' }), text('m', 'High '), text('m', 'tide.'), end('m')),
  replies: [said('m', 'High tide.')],
});

conforms('reopen-closed-message-appends', {
  stream: run(...say('m', 'Ebb.'), ...say('m', ' Flood.')),
  replies: [said('m', 'Ebb. Flood.')],
});

conforms('tool-call-triad-assembles', {
  stream: run(
    ...say('m', 'One moment.'),
    call('c', 'tides', { parentMessageId: 'm' }),
    args('c', '{"port":'),
    args('c', '"Bergen"}'),
    callEnd('c'),
  ),
  replies: [{ ...said('m', 'One moment.'), toolCalls: [tides] }],
});

conforms('chunk-expansion-assembles', {
  stream: run(chunk('Low ', { messageId: 'm', role: 'assistant' }), chunk('tide.')),
  replies: [said('m', 'Low tide.')],
  delivered: inRun('TEXT_MESSAGE_START', 'TEXT_MESSAGE_CONTENT', 'TEXT_MESSAGE_CONTENT', 'TEXT_MESSAGE_END'),
});

conforms('chunk-repeat-identical-accepted', {
  stream: run(
    ...say('m', 'One moment.'),
    ...['{"port":', '"Bergen"}'].map((delta) =>
      callChunk('c', delta, { toolCallName: 'tides', parentMessageId: 'm' }),
    ),
  ),
  replies: [{ ...said('m', 'One moment.'), toolCalls: [tides] }],
});

conforms('raw-does-not-close-chunk-stream', {
  stream: run(chunk('Slack ', { messageId: 'm' }), { type: 'RAW', event: { ping: 1 } }, chunk('water.')),
  replies: [said('m', 'Slack water.')],
});

departs('custom-closes-chunk-stream-fatal', {
  stream: run(
    chunk('Slack ', { messageId: 'm' }),
    { type: 'CUSTOM', name: 'gauge', value: 2 },
    chunk('water.'),
  ),
  replies: [said('m', 'Slack water.')],
});

departs('first-chunk-missing-id-fatal', {
  stream: run(chunk('Nameless.')),
  replies: [{ id: expect.stringMatching(/./), role: 'assistant', content: 'Nameless.' }],
});

departs('content-without-start-fatal', {
  stream: run(text('m', 'Unannounced.')),
  replies: [said('m', 'Unannounced.')],
  delivered: inRun(...SAYING),
  warnings: ['TEXT_MESSAGE_CONTENT'],
});

departs('first-tool-chunk-missing-name-fatal', {
  stream: run(callChunk('c', '{"port":"Bergen"}'), ...say('m', 'Carrying on.')),
  replies: [said('m', 'Carrying on.')],
  delivered: inRun(...SAYING),
  warnings: ['TOOL_CALL_CHUNK'],
});

departs('chunk-conflicting-role-fatal', {
  stream: run(
    chunk('Who ', { messageId: 'm', role: 'assistant' }),
    chunk('speaks?', { messageId: 'm', role: 'user' }),
  ),
  replies: [said('m', 'Who speaks?')],
  warnings: ['role'],
});

departs('chunk-conflicting-tool-name-fatal', {
  stream: run(
    callChunk('c', '{"port":', { toolCallName: 'tides' }),
    callChunk('c', '"Bergen"}', { toolCallName: 'scuttle' }),
  ),
  replies: [{ toolCalls: [tides] }],
  warnings: ['toolCallName'],
});
