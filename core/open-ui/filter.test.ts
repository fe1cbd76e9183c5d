import { EventSchemas } from '@ag-ui/core/schemas';
import fc from 'fast-check';
import { applyPatch, type AgentEvent } from 'heddle';
import { scriptedAgent } from 'heddle/testing';
import { connectGeneratedUi } from 'heddle/vanilla';
import { describe, expect, test } from 'vitest';
import { answering, sse } from '../../test/backends.js';
import { callsOf, startRuntime, testClient } from '../../test/runtime.js';
import { createOpenUiFilter } from './filter.js';

const tool = 'generateSandboxedUi';
const COMPLETE = {
  cssComplete: true,
  htmlComplete: true,
  jsFunctionsComplete: true,
  jsExpressionsComplete: true,
};

/** The activity's events for a call that arrives in these pieces, and its content after each. */
function stream(deltas: string[]) {
  const call: AgentEvent[] = [
    { type: 'TOOL_CALL_START', toolCallId: 'c', toolCallName: tool },
    ...deltas.map((delta) => ({ type: 'TOOL_CALL_ARGS' as const, toolCallId: 'c', delta })),
    { type: 'TOOL_CALL_END', toolCallId: 'c' },
  ];
  const all = call.flatMap(createOpenUiFilter());
  expect(all.filter(({ type }) => type.startsWith('TOOL')).length).toBe(call.length);
  const events: any[] = all.filter(({ type }) => type.startsWith('ACTIVITY'));
  let content: any;
  const versions = events.map((event) => (content = event.content ?? applyPatch(content, event.patch)));
  return { events, versions, content };
}

describe('the activity', () => {
  test('is a snapshot and then patches, each part as soon as it is whole', () => {
    const { events } = stream([
      '{"initialHeight":12',
      '0,"placeholderMessages":["One","Tw',
      'o"],"css":"p{',
      '}","html":"<p>',
      'Hi</p>","jsFunctions":"f',
      '","jsExpressions":["a()","b',
      '()"]}',
    ]);
    for (const event of events)
      expect(EventSchemas.parse(event)).toMatchObject({
        messageId: 'c-activity',
        activityType: 'open-generative-ui',
      });
    expect(events[0]).toMatchObject({ type: 'ACTIVITY_SNAPSHOT', content: { generating: true } });
    expect(
      events
        .slice(1)
        .map(({ patch }) => patch.map(({ path, value }: any) => `${path} ${JSON.stringify(value)}`)),
    ).toEqual([
      ['/initialHeight 120', '/placeholderMessages []', '/placeholderMessages/- "One"'],
      ['/placeholderMessages/- "Two"'],
      ['/css "p{}"', '/cssComplete true', '/html []', '/html/- "<p>"'],
      ['/html/- "Hi</p>"', '/htmlComplete true'],
      ['/jsFunctions "f"', '/jsFunctionsComplete true', '/jsExpressions []', '/jsExpressions/- "a()"'],
      ['/jsExpressions/- "b()"', '/jsExpressionsComplete true'],
      ['/generating false'],
    ]);
  });

  test('ends the same for any parameters, in any order and any pieces', () => {
    const text = fc.string({ unit: 'grapheme', minLength: 1 });
    const list = fc.array(text, { minLength: 1 });
    const parts = {
      initialHeight: fc.nat(),
      placeholderMessages: list,
      css: text,
      html: text,
      jsFunctions: text,
      jsExpressions: list,
    };
    const entries = fc.record(parts).chain((args) => fc.shuffledSubarray(Object.entries(args)));
    fc.assert(
      fc.property(entries, fc.integer({ min: 1, max: 9 }), (given, size) => {
        const args = Object.fromEntries(given);
        const { content } = stream(JSON.stringify(args).match(new RegExp(`[^]{1,${size}}`, 'g'))!);
        expect({ ...content, html: content.html?.join('') }).toEqual({
          ...args,
          ...COMPLETE,
          generating: false,
        });
      }),
      { seed: 6 },
    );
  });

  test('takes null for absent and a string for a list, and ignores other keys', () => {
    const args = {
      initialHeight: null,
      css: null,
      html: ['<p>', 'Hi'],
      jsExpressions: 'go()',
      generating: true,
    };
    expect(stream([...JSON.stringify(args)]).content).toEqual({
      css: '',
      html: ['<p>Hi'],
      jsExpressions: ['go()'],
      ...COMPLETE,
      generating: false,
    });
  });

  test('keeps the HTML of a call that is cut off, and none of its unfinished code', () => {
    expect(stream(['{"css":"","html":"<p>', 'Hi']).content).toMatchObject({
      html: ['<p>', 'Hi'],
      htmlComplete: false,
      generating: false,
    });
    expect(stream(['{"html":"","jsExpressions":["a()","b(']).content).toMatchObject({
      jsExpressions: ['a()'],
      jsExpressionsComplete: false,
    });
  });

  test('has few chunks however long the HTML is', () => {
    const { content } = stream(['{"html":"', ...Array(100_000).fill('<br>'), '"}']);
    expect(content.html.join('')).toHaveLength(400_000);
    expect(content.html.length).toBeLessThan(1200);
  });
});

describe('the client option', () => {
  const activities = (chat: any) => chat.snapshot.messages.filter(({ role }: any) => role === 'activity');
  const call = { tool, id: 'c', args: { html: '<p>Hi</p>' } };

  test('offers the tool to a plain endpoint, draws its call and answers it', async () => {
    const agent = scriptedAgent([call, 'There.']);
    const chat = agent.client({ openGenerativeUI: { instructions: 'Use teal.' } }).chat();
    connectGeneratedUi(chat);
    connectGeneratedUi(chat)();
    await chat.send('Build it');
    expect(agent.requests[0]!.tools).toMatchObject([
      { name: tool, description: expect.stringMatching(/Use teal\.$/) },
    ]);
    expect(activities(chat)).toMatchObject([{ id: 'c-activity', content: COMPLETE }]);
    expect(callsOf(chat)).toMatchObject([{ status: 'complete' }]);
    expect(chat.snapshot.messages.at(-1)!.content).toBe('There.');
  });

  test('is off by default', async () => {
    const agent = scriptedAgent(['No.']);
    const chat = agent.client().chat();
    connectGeneratedUi(chat);
    await chat.send('Build it');
    expect(agent.requests[0]).toMatchObject({ tools: [], context: [] });
  });

  test.each(['url', 'agentUrl'])('doubles nothing beside the runtime’s option, by %s', async (way) => {
    const agent = scriptedAgent([call, 'There.']);
    const { url } = await startRuntime(agent, { openGenerativeUI: true });
    const client = testClient({
      [way]: way === 'url' ? url : `${url}/agent/default/run`,
      openGenerativeUI: true,
    });
    const chat = client.chat();
    const types: string[] = [];
    chat.events$.subscribe(({ type }) => types.push(type));
    connectGeneratedUi(chat);
    await chat.send('Build it');
    expect(types.filter((type) => /SNAPSHOT|RESULT|RUN_STARTED/.test(type))).toEqual([
      'RUN_STARTED',
      'ACTIVITY_SNAPSHOT',
      'TOOL_CALL_RESULT',
    ]);
    expect(activities(chat)[0].content.html.join('')).toBe('<p>Hi</p>');
    expect(agent.requests.map(({ tools }) => tools.length)).toEqual([1, 1]);
    expect(client.warnings).toEqual([]);
  });

  test('gives way to a backend that starts its own activity late', async () => {
    const activity = { messageId: 'c-activity', activityType: 'open-generative-ui' };
    const fetch = answering(
      sse([
        { type: 'TOOL_CALL_CHUNK', toolCallId: 'c', toolCallName: tool, delta: '{"html":"<p>' },
        { type: 'ACTIVITY_SNAPSHOT', ...activity, replace: false, content: { html: [] } },
        { type: 'TOOL_CALL_CHUNK', delta: 'Hi</p>"}' },
        { type: 'ACTIVITY_DELTA', ...activity, patch: [{ op: 'add', path: '/html/-', value: 'Theirs' }] },
        { type: 'TOOL_CALL_RESULT', messageId: 'r', toolCallId: 'c', content: 'ok' },
        { type: 'RUN_FINISHED' },
      ]),
    );
    const chat = testClient({ agentUrl: '/agent', fetch, openGenerativeUI: true }).chat();
    connectGeneratedUi(chat);
    await chat.send('Build it');
    expect(activities(chat).map(({ content }: any) => content)).toEqual([{ html: ['Theirs'] }]);
  });
});
