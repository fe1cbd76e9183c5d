import { readdirSync, readFileSync } from 'node:fs';
import { verifyEvents } from '@ag-ui/client';
import fc from 'fast-check';
import { from, lastValueFrom } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { answering, playTo, sse } from '../../test/backends.js';
import { corpusPath, hasCorpus } from '../../test/corpus.js';
import { lines } from '../../test/runtime.js';

const FINISHED = { type: 'RUN_FINISHED' };
const start = (messageId: unknown) => ({ type: 'TEXT_MESSAGE_START', messageId });
const text = (messageId: unknown, delta: unknown) => ({ type: 'TEXT_MESSAGE_CONTENT', messageId, delta });
const end = (messageId: unknown) => ({ type: 'TEXT_MESSAGE_END', messageId });
const call = (toolCallId: unknown, parentMessageId?: unknown) => ({
  type: 'TOOL_CALL_START',
  toolCallId,
  toolCallName: 'find',
  parentMessageId,
});
const args = (toolCallId: unknown, delta: string) => ({ type: 'TOOL_CALL_ARGS', toolCallId, delta });
const callEnd = (toolCallId: unknown) => ({ type: 'TOOL_CALL_END', toolCallId });
const result = (toolCallId: string, content: unknown = 'ok') => ({
  type: 'TOOL_CALL_RESULT',
  messageId: toolCallId,
  toolCallId,
  content,
});

/** Follow-up runs get an empty answer, so that only the events given shape the chat. */
function once(...chunks: (string | Uint8Array)[]) {
  const answers = [answering(...chunks)];
  return () => (answers.shift() ?? answering(sse([FINISHED])))();
}

async function fold(...events: unknown[]) {
  const played = await playTo(once(sse(events)));
  // The reference client refuses a stream that breaks any of AG-UI's rules of order.
  await lastValueFrom(from(played.events).pipe(verifyEvents(false)));
  return { ...played, replies: played.messages.slice(1) };
}

describe.skipIf(!hasCorpus)('recorded runs', () => {
  const essence = (messages: any[]) =>
    messages.map(({ role, content, toolCalls = [], toolCallId }) => ({
      role,
      content: content || '',
      toolCallId,
      calls: toolCalls.map((each: any) => [each.id, each.function]),
    }));

  test.each(hasCorpus ? readdirSync(corpusPath('agui')) : [])(
    '%s folds to its expected value',
    async (name) => {
      const { before, events, expected } = JSON.parse(readFileSync(corpusPath('agui', name), 'utf8'));
      // As human tools, the calls that a run leaves open cause no follow-up.
      const names = events.flatMap((event: any) => event.toolCallName ?? []);
      const tools = names.map((name: string) => ({ name, description: '', human: true }));
      const { messages, state, error } = await playTo(answering(sse(events)), {
        initialMessages: before,
        tools,
      });
      expect(error).toBeUndefined();
      expect(essence(messages.filter(({ content }) => content !== 'Hi'))).toEqual(essence(expected.messages));
      expect(state).toEqual(expected.state);
      expect(new Set(messages.map(({ id }) => id)).size).toBe(messages.length);
    },
  );
});

describe('the fold', () => {
  test('assembles interleaved text and calls by id, whatever order they end in', async () => {
    const { replies } = await fold(
      ...[
        start('m'),
        call('a', 'm'),
        call('b', 'm'),
        args('b', '{"n":'),
        text('m', 'Look'),
        args('a', '{"n":1}'),
      ],
      ...[
        text('m', 'ing'),
        args('b', '2}'),
        callEnd('b'),
        end('m'),
        callEnd('a'),
        result('b', '{"found":2}'),
        result('a'),
        FINISHED,
      ],
    );
    expect(replies[0]).toMatchObject({
      content: 'Looking',
      toolCalls: [
        { id: 'a', args: { n: 1 }, status: 'complete', result: 'ok' },
        { id: 'b', args: { n: 2 }, status: 'complete', result: { found: 2 } },
      ],
    });
  });

  test('tells a delta from the one before it by any field, and by what came between', async () => {
    const { events } = await fold(
      ...[start('m'), text('m', 'a'), text('m', 'b'), text('m', ''), text('m', 7)],
      ...[{ ...text('m', 'c'), timestamp: 1 }, text('m', 'd'), end('m'), text('m', 'e'), FINISHED],
    );
    expect(events.slice(2, -2)).toEqual([
      ...[text('m', 'a'), text('m', 'b'), { ...text('m', 'c'), timestamp: 1 }, text('m', 'd'), end('m')],
      ...[{ ...start('m'), role: 'assistant' }, text('m', 'e')],
    ]);
  });

  test('expands chunk shorthands', async () => {
    const { replies, warnings } = await fold(
      { type: 'REASONING_MESSAGE_CHUNK', messageId: 'r', delta: 'Hm' },
      { type: 'REASONING_MESSAGE_CHUNK', delta: 'm.' },
      { type: 'TEXT_MESSAGE_CHUNK', delta: 'On' },
      { type: 'TEXT_MESSAGE_CHUNK', delta: 'e' },
      { type: 'TOOL_CALL_CHUNK', toolCallId: 'c', toolCallName: 'find', delta: '{"a"' },
      { type: 'TOOL_CALL_CHUNK', delta: ':1}' },
      result('c'),
      { type: 'TEXT_MESSAGE_CHUNK', delta: 'Two' },
      FINISHED,
    );
    expect(lines({ messages: replies })).toEqual([
      'reasoning: Hmm.',
      'assistant: One',
      'assistant: ',
      'tool: ok',
      'assistant: Two',
    ]);
    expect(replies[2].toolCalls[0].args).toEqual({ a: 1 });
    expect(warnings).toEqual([]);
  });

  test('keeps steps, subagents, usage, the result and signatures', async () => {
    const { run, replies } = await fold(
      { type: 'STEP_STARTED', stepName: 'plan' },
      { type: 'SUBAGENT_STARTED', subagentRunId: 's1', name: 'scout' },
      { type: 'SUBAGENT_STARTED', subagentRunId: 's2', name: 'clerk', parentSubagentRunId: 's1' },
      { type: 'SUBAGENT_ERROR', subagentRunId: 's2', message: 'Lost' },
      { type: 'TEXT_MESSAGE_CHUNK', messageId: 'm', delta: 'Found', subagentRunId: 's1' },
      end('m'),
      { type: 'SUBAGENT_FINISHED', subagentRunId: 's1', result: 7 },
      { type: 'REASONING_START', messageId: 'span' },
      { type: 'REASONING_MESSAGE_CHUNK', messageId: 'm', delta: 'Why' },
      { type: 'REASONING_ENCRYPTED_VALUE', subtype: 'message', entityId: 'm', encryptedValue: 'sig' },
      ...[
        call('c'),
        { type: 'REASONING_ENCRYPTED_VALUE', subtype: 'tool-call', entityId: 'c', encryptedValue: 'sig2' },
        result('c'),
      ],
      { ...FINISHED, result: 'done', usage: [{ model: 'x', inputTokens: 3, outputTokens: null }] },
    );
    expect(run).toMatchObject({
      status: 'finished',
      result: 'done',
      usage: [{ model: 'x', inputTokens: 3 }],
      steps: [{ name: 'plan', status: 'finished' }],
      subagents: [
        { id: 's1', status: 'finished', result: 7 },
        { id: 's2', parentId: 's1', status: 'failed', error: 'Lost' },
      ],
    });
    expect(replies).toMatchObject([
      { role: 'assistant', content: 'Found', subagentRunId: 's1' },
      { role: 'reasoning', content: 'Why', encryptedValue: 'sig' },
      { toolCalls: [{ encryptedValue: 'sig2' }] },
      { role: 'tool' },
    ]);
  });

  test('builds activities from snapshots and patches', async () => {
    const activity = { messageId: 'a', activityType: 'plan' };
    const { replies, warnings } = await fold(
      { type: 'ACTIVITY_SNAPSHOT', ...activity, content: { steps: [] } },
      { type: 'ACTIVITY_DELTA', ...activity, patch: [{ op: 'add', path: '/steps/-', value: 'one' }] },
      { type: 'ACTIVITY_SNAPSHOT', ...activity, content: {}, replace: false },
      { type: 'ACTIVITY_DELTA', ...activity, messageId: 'none', patch: [] },
      FINISHED,
    );
    expect(replies).toEqual([
      { id: 'a', role: 'activity', activityType: 'plan', content: { steps: ['one'] } },
    ]);
    expect(warnings).toMatchObject([{ code: 'patch' }]);
  });

  test('opens each run with the version of AG-UI that it speaks', async () => {
    expect((await fold(FINISHED)).events[0]).toMatchObject({ type: 'RUN_STARTED', protocolVersion: '1.0' });
  });

  test('merges the metadata of each event into what the event builds', async () => {
    const marked = (...events: object[]) =>
      events.map((event, index) => ({ ...event, metadata: { [index]: true, last: index } }));
    const activity = { messageId: 'a', activityType: 'plan' };
    const snapshot = { type: 'ACTIVITY_SNAPSHOT', ...activity, content: {} };
    const chunk = { type: 'TEXT_MESSAGE_CHUNK', messageId: 'k' };
    const { replies } = await fold(
      ...marked(start('m'), text('m', 'Hi'), end('m')),
      ...marked({ ...chunk, delta: 'H' }, { ...chunk, delta: 'i' }, chunk),
      ...marked(snapshot, snapshot, { type: 'ACTIVITY_DELTA', ...activity, activityType: 'done', patch: [] }),
      ...marked(call('c'), args('c', '{}'), callEnd('c')),
      result('c'),
      FINISHED,
    );
    const metadata = { 0: true, 1: true, 2: true, last: 2 };
    expect(replies.slice(0, 4)).toMatchObject([
      { content: 'Hi', metadata },
      { content: 'Hi', metadata },
      { activityType: 'done', metadata },
      { toolCalls: [{ metadata }] },
    ]);
  });

  test('reads past runs that are replayed ahead of the one that it asked for', async () => {
    const { messages, state, status } = await playTo(async (_, init) => {
      const { runId } = JSON.parse(init!.body as string);
      return answering(
        sse([
          ...[
            { type: 'RUN_STARTED', runId: 'one' },
            { type: 'STATE_SNAPSHOT', snapshot: { old: true } },
            FINISHED,
          ],
          ...[
            { type: 'RUN_STARTED', runId: 'two' },
            { type: 'RUN_ERROR', message: 'Long ago' },
          ],
          ...[{ type: 'RUN_STARTED', runId }, start('m'), text('m', 'New'), FINISHED],
        ]),
      )();
    });
    expect([lines({ messages }), state, status]).toEqual([
      ['user: Hi', 'assistant: New'],
      { old: true },
      'idle',
    ]);
  });

  test('keeps apart the chunks of subagents that speak at once', async () => {
    const chunk = (subagentRunId: string, delta: string, messageId?: string) => ({
      type: 'TEXT_MESSAGE_CHUNK',
      subagentRunId,
      messageId,
      delta,
    });
    const { replies } = await fold(
      ...['a', 'b'].map((name) => ({ type: 'SUBAGENT_STARTED', subagentRunId: name, name })),
      ...[chunk('a', 'O', 'one'), chunk('b', 'T', 'two'), chunk('a', 'ne'), chunk('b', 'wo')],
      { type: 'SUBAGENT_FINISHED', subagentRunId: 'a' },
      FINISHED,
    );
    expect(lines({ messages: replies })).toEqual(['assistant: One', 'assistant: Two']);
  });

  test('passes raw and custom events to subscribers', async () => {
    const own = [
      { type: 'RAW', event: { a: 1 }, source: 'x' },
      { type: 'CUSTOM', name: 'ping', value: null },
    ];
    expect((await fold(...own, FINISHED)).events.slice(1, 3)).toEqual(own);
  });

  test.each([
    ['a null id', [start(null), text(null, 'ok'), end(null)]],
    ['an empty id', [start('m'), text('', 'ok'), end('')]],
    ['a delta without a start', [text('m', 'ok')]],
    ['a delta after its end', [start('m'), text('m', 'o'), end('m'), text('m', 'k')]],
    [
      'an unknown event type',
      [{ type: 'TELEPORT' }, { type: 'constructor' }, 7, null, start('m'), text('m', 'ok')],
    ],
    ['an unknown field', [start('m'), { ...text('m', 'ok'), colour: 'red' }]],
    ['arguments for no call', [args('ghost', '{}'), start('m'), text('m', ''), text('m', 'ok')]],
    [
      'an event without its fields',
      [{ type: 'STATE_DELTA' }, { type: 'STEP_FINISHED', stepName: 'x' }, start('m'), text('m', 'ok')],
    ],
    ['another run id at the end', [start('m'), text('m', 'ok'), { ...FINISHED, runId: 'other' }]],
  ])('warns of %s, and the run lives', async (_, events) => {
    const { replies, status, warnings } = await fold(...events, FINISHED);
    expect([lines({ messages: replies }), status]).toEqual([['assistant: ok'], 'idle']);
    expect(warnings[0]?.code).toBe('protocol');
  });

  test('lets the first terminal event win, and closes what is open', async () => {
    const { replies, error, events } = await fold(
      start('m'),
      text('m', 'Hal'),
      call('c', 'm'),
      { type: 'RUN_ERROR', message: 'Boom', code: 'E42' },
      FINISHED,
    );
    expect(error).toMatchObject({ code: 'run-failed', message: 'Boom', cause: { code: 'E42' } });
    expect(replies).toMatchObject([
      { content: 'Hal', status: 'failed', toolCalls: [{ status: 'interrupted' }] },
    ]);
    expect(events.slice(-3).map(({ type }) => type)).toEqual([
      'TOOL_CALL_END',
      'TEXT_MESSAGE_END',
      'RUN_ERROR',
    ]);
  });

  test('keeps replies apart when a backend gives each the same id', async () => {
    const { chat } = await playTo(answering(sse([start('m'), text('m', 'ok'), FINISHED])));
    await chat.send('Again');
    await chat.send('More');
    expect(lines(chat.snapshot).join()).toBe(
      'user: Hi,assistant: ok,user: Again,assistant: ok,user: More,assistant: ok',
    );
  });

  test('lets a snapshot correct the stream, and leaves what it does not track in place', async () => {
    const { messages } = await fold(
      { type: 'REASONING_MESSAGE_CHUNK', messageId: 'r', delta: 'Hmm' },
      ...[
        text('one', 'Frist'),
        { type: 'ACTIVITY_SNAPSHOT', messageId: 'a', activityType: 'x', content: {} },
        text('two', 'Second'),
        text('junk', 'Junk'),
      ],
      {
        type: 'MESSAGES_SNAPSHOT',
        messages: [
          { id: 'u', role: 'user', content: 'Hi' },
          { id: 'two', role: 'assistant', content: 'Second', name: null },
          { id: 'one', role: 'assistant', content: 'First' },
          { id: 'one', role: 'assistant', content: 'First' },
        ],
      },
      FINISHED,
    );
    expect(messages.map(({ id, content }) => [id, content])).toEqual([
      ['u', 'Hi'],
      ['r', 'Hmm'],
      ['two', 'Second'],
      ['one', 'First'],
      ['a', {}],
    ]);
  });

  test('comes out strict for any sequence of events', async () => {
    const id = fc.constantFrom('a', 'b', '', null);
    const event = fc.oneof(
      id.map(start),
      id.map(end),
      id.map((each) => text(each, 'x')),
      fc.tuple(id, id).map(([each, parent]) => call(each, parent)),
      id.map((each) => args(each, '{}')),
      id.map(callEnd),
      id.map((each) => result(each!)),
      fc.record({
        type: fc.constantFrom(
          'TEXT_MESSAGE_CHUNK',
          'REASONING_MESSAGE_CHUNK',
          'REASONING_START',
          'REASONING_END',
        ),
        messageId: id,
        delta: id,
      }),
      fc.record({ type: fc.constantFrom('STEP_STARTED', 'STEP_FINISHED'), stepName: id }),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(event, { maxLength: 25, size: 'max' }), async (events) => {
        const { messages, status } = await fold(...events, text('last', 'Done.'), FINISHED);
        expect(status).toBe('idle');
        expect(new Set(messages.map((message) => message.id)).size).toBe(messages.length);
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});

describe('the event stream', () => {
  const events = [start('m'), text('m', '😀 日本'), text('m', '語\n'), end('m'), FINISHED];
  const reply = async (...chunks: (string | Uint8Array)[]) => {
    const { messages, status } = await playTo(answering(...chunks));
    return [messages[1]?.content, status];
  };
  const multiLine = events
    .map((event) => `${JSON.stringify(event, null, 1).replace(/^/gm, 'data: ')}\n\n`)
    .join('');

  test.each([
    ['LF', sse(events)],
    ['CRLF', sse(events, '\r\n')],
    ['CR', sse(events, '\r')],
    ['a BOM', `\uFEFF${sse(events)}`],
    ['comments and other fields', sse(events).replaceAll('data:', ': hello\nid: 1\nevent: message\ndata:')],
    ['multi-line data', multiLine],
    ['no last blank line', sse(events).trimEnd()],
  ])('reads %s, whole and one byte at a time', async (_, body) => {
    expect(await reply(body)).toEqual(['😀 日本語\n', 'idle']);
    expect(await reply(...[...Buffer.from(body)].map((byte) => Uint8Array.of(byte)))).toEqual([
      '😀 日本語\n',
      'idle',
    ]);
  });

  test('folds to the same messages under any chunking of bytes and deltas', async () => {
    const split = <T>(items: T[], sizes: number[]) => {
      const parts = [];
      for (let at = 0, i = 0; at < items.length; i++)
        parts.push(items.slice(at, (at += sizes[i % sizes.length]!)));
      return parts;
    };
    const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
    await fc.assert(
      fc.asyncProperty(
        fc.string({ unit: 'binary', minLength: 1 }),
        fc.jsonValue({ maxDepth: 3 }),
        sizes,
        sizes,
        async (said, value, deltas, bytes) => {
          const json = JSON.stringify({ value });
          const pieces = (whole: string) => split(whole.split(''), deltas).map((each) => each.join(''));
          const body = sse([
            ...pieces(said).map((each) => text('m', each)),
            call('c', 'm'),
            ...pieces(json).map((each) => args('c', each)),
            result('c'),
            FINISHED,
          ]);
          const { messages } = await playTo(
            answering(...split([...Buffer.from(body)], bytes).map((each) => Uint8Array.from(each))),
          );
          expect([messages[1].content, messages[1].toolCalls[0].args]).toEqual([said, JSON.parse(json)]);
        },
      ),
      { seed: 2, numRuns: 100 },
    );
  });

  test('is incomplete without a terminal event, and its cut-off call never runs', async () => {
    const ran: unknown[] = [];
    const tools = [{ name: 'find', description: '', handler: (given: unknown) => ran.push(given) }];
    const { error, messages } = await playTo(
      answering(sse([call('c'), args('c', '{"a":1}')]), 'data: {"type":"RUN_FI'),
      { tools },
    );
    expect([error?.code, ran, messages[1].toolCalls[0].status]).toEqual(['incomplete', [], 'interrupted']);
  });

  test.each([
    ['in one chunk', [sse([text('m', 'x'.repeat(500))])]],
    ['that never ends', ['data: "', 'x'.repeat(500)]],
  ])('refuses an event past maxEventSize %s, and keeps what came before', async (_, chunks) => {
    const { error, messages } = await playTo(
      answering(sse([text('m', 'ok')]), ...chunks),
      {},
      { limits: { maxEventSize: 200 } },
    );
    expect([error?.code, error?.message, messages[1].content]).toEqual([
      'limit',
      expect.stringContaining('maxEventSize'),
      'ok',
    ]);
  });

  test('refuses an event past maxJsonDepth', async () => {
    const deep = `data: {"type":"STATE_SNAPSHOT","snapshot":${'['.repeat(50_000)}${']'.repeat(50_000)}}\n\n`;
    expect((await playTo(answering(deep))).error).toMatchObject({
      code: 'limit',
      message: expect.stringContaining('maxJsonDepth'),
    });
  });
});
