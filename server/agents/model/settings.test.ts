import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as sdk from 'ai';
import { defineServerTool, modelAgent, type ServerToolContext } from 'heddle/server';
import { describe, expect, test, vi } from 'vitest';
import {
  calls,
  chunk,
  isVersion7,
  runAgent,
  says,
  startProvider,
  writeEvents,
} from '../../../test/model-provider.js';
import * as claude from '../../../test/providers/anthropic.js';
import { talkTo } from '../../../test/providers/talk.js';
import { callsOf } from '../../../test/runtime.js';

const toolNamed = (
  name: string,
  handler: (args: unknown, context: ServerToolContext) => unknown = () => 'Done',
  more = {},
) => defineServerTool({ name, description: name, handler, ...more });

test('the suite runs on the version of the AI SDK that it is meant to', () => {
  expect(Reflect.has(sdk, 'isStepCount') && Reflect.has(sdk, 'transcribe')).toBe(isVersion7);
});

test('every option of the installed streamText is either known, or refused by name', async () => {
  const root = join(import.meta.dirname, '../../..', isVersion7 ? 'test/ai7' : '');
  const source = readFileSync(join(root, 'node_modules/ai/src/generate-text/stream-text.ts'), 'utf8');
  const [parameters] = source
    .slice(0, source.indexOf('...settings'))
    .split(/>\(\s*{\s*model,/)
    .slice(-1);
  const names = [...parameters!.matchAll(/^ {2,4}(\w+)[,: ]/gm)].map(([, name]) => name!);
  expect(names).toEqual(expect.arrayContaining(['toolChoice', 'prepareStep', 'onFinish']));

  for (const name of names.filter((each) => !['tools', 'now', 'generateId'].includes(each))) {
    const value = { timeout: 1000, activeTools: [], experimental_activeTools: [] }[name] ?? (() => {});
    let agent;
    try {
      agent = modelAgent({ model: 'm', tools: [toolNamed('wipe')], [name]: value });
    } catch (error) {
      expect(error).toMatchObject({ code: 'invalid', message: expect.stringContaining(`\`${name}\``) });
      continue;
    }
    const { events } = await runAgent(agent, { forwardedProps: { heddle: { messageFollows: true } } });
    expect([name, events.map(({ type }) => type)]).toEqual([name, ['RUN_STARTED', 'RUN_FINISHED']]);
  }
});

describe('is refused at once', () => {
  test.for([
    'telemetry',
    'experimental_telemetry',
    'onFinish',
    'onStepFinish',
    'onChunk',
    'stopWhen',
    'prepareStep',
    'toolsContext',
    'onToolExecutionEnd',
  ])('%s, but only beside server tools', (name) => {
    const options = { model: 'm', [name]: {} };
    expect(() => modelAgent({ ...options, tools: [toolNamed('wipe')] })).toThrow(`\`${name}\``);
    expect(modelAgent(options)).toBeTypeOf('function');
  });

  test.for<[object, string]>([
    [{ output: {} }, '`output`'],
    [{ messages: [] }, '`messages`'],
    [{ prompt: [] }, '`prompt`'],
    [{ abortSignal: new AbortController().signal }, '`abortSignal`'],
    [{ experimental_repairToolCall() {} }, 'repairToolCall'],
    [{ eachRequest: { prepareStep() {} } }, '`prepareStep` in `eachRequest`'],
    [{ toolApproval: { wipe: 'ask' } }, 'toolApproval takes'],
    [{ toolApproval: 'user-approval' }, 'toolApproval must'],
    [{ activeTools: 'read' }, '`activeTools`'],
    [{ timeout: { toolMs: '5s' } }, '`timeout`'],
    [{ contextUpdates: 'never' }, 'contextUpdates'],
  ])('%j', ([options, words]) => {
    expect(() => modelAgent({ model: 'm', ...options })).toThrow(words);
  });
});

test('an option that no version has is warned of once, and one that is undefined is none', async () => {
  const { openai } = await startProvider(says('Fine'));
  const { say, warnings } = await talkTo({ model: openai, ...{ temprature: 1, output: undefined } });
  expect([await say('One'), await say('Two')]).toEqual(['Fine', 'Fine']);
  expect(warnings()).toEqual([expect.stringContaining('`temprature`')]);
});

test('eachRequest watches each request', async () => {
  const { openai } = await startProvider(calls([['wipe', {}]]), says('Done'));
  const reasons: string[] = [];
  const eachRequest = { onFinish: ({ finishReason }: any) => void reasons.push(finishReason) };
  await runAgent(modelAgent({ model: openai, tools: [toolNamed('wipe')], eachRequest }));
  expect(reasons).toEqual(['tool-calls', 'stop']);
});

describe('toolApproval', () => {
  test.for<[string, any, boolean, string]>([
    ['asks', { wipe: 'user-approval' }, false, 'interrupt'],
    [
      'asks by a rule',
      { wipe: async (_: unknown, { toolCallId }: any) => toolCallId && 'user-approval' },
      false,
      'interrupt',
    ],
    [
      'asks by one function',
      ({ toolCall }: any) => toolCall.toolName === 'wipe' && { type: 'user-approval' },
      false,
      'interrupt',
    ],
    ['leaves other tools to ask', { read: 'approved' }, true, 'interrupt'],
    ['denies', { wipe: 'denied' }, false, 'not allowed'],
    ['denies with a reason', { wipe: { type: 'denied', reason: 'Not today' } }, false, 'Not today'],
    ['fails a call at a status that it does not know', () => true, false, 'toolApproval takes'],
    ['overrides the tool', { wipe: 'approved' }, true, 'Wiped'],
  ])('%s', async ([, toolApproval, needsApproval, expected]) => {
    const { openai } = await startProvider(calls([['wipe', {}]]), says('Done'));
    const wipe = vi.fn(() => 'Wiped');
    const { end, results } = await runAgent(
      modelAgent({ model: openai, tools: [toolNamed('wipe', wipe, { needsApproval })], toolApproval }),
    );
    expect(results[0]?.content ?? end.outcome.type).toContain(expected);
    expect(wipe).toHaveBeenCalledTimes(expected === 'Wiped' ? 1 : 0);
  });

  test.for(['server', 'browser'])("lets the %s's tool run once the user approves", async (where) => {
    const { openai } = await startProvider(calls([['wipe', {}]]), says('Done'));
    const handler = vi.fn(() => 'Wiped');
    const { say, chat, replies } = await talkTo(
      {
        model: openai,
        tools: where === 'server' ? [toolNamed('wipe', handler)] : [],
        toolApproval: { wipe: 'user-approval' },
      },
      { tools: [{ name: 'wipe', description: 'Wipes', handler }] },
    );
    await say('Wipe');
    expect(handler).not.toHaveBeenCalled();
    await chat.resume(chat.snapshot.interrupts[0]!.id, { approved: true });
    expect([handler.mock.calls.length, callsOf(chat)[0]!.result, replies().at(-1)!.content]).toEqual([
      1,
      'Wiped',
      'Done',
    ]);
  });
});

test.for(['activeTools', 'experimental_activeTools'])(
  '%s keeps other tools from being offered or run',
  async (name) => {
    const { openai, requests } = await startProvider(
      calls([
        ['wipe', {}],
        ['paint', {}],
      ]),
      says('Done'),
    );
    const wipe = vi.fn();
    const agent = modelAgent({
      model: openai,
      tools: [toolNamed('read'), toolNamed('wipe', wipe)],
      [name]: ['read'],
    });
    const { results } = await runAgent(agent, { tools: [{ name: 'paint', description: 'Paints' }] });
    expect(requests[0].tools.map((tool: any) => tool.function.name)).toEqual(['read']);
    expect(results.map(({ error }) => error)).toEqual(
      Array(2).fill(expect.stringContaining('Available tools: read.')),
    );
    expect(wipe).not.toHaveBeenCalled();
  },
);

describe('instructions', () => {
  const input = { context: [{ description: 'Room', value: 'Hall' }] };

  test.for(['instructions', 'system'])('as `%s` begin the system prompt', async (name) => {
    const { openai, requests } = await startProvider(says('Fine'));
    await runAgent(modelAgent({ model: openai, prompt: 'P', [name]: 'I' }), input);
    expect(requests[0].messages[0].content).toMatch(/^I\n\nP\n\nContext[^]*Hall/);
  });

  test('keep their cache mark', async () => {
    const { anthropic, requests } = await startProvider(claude.says('Fine'));
    const providerOptions = { anthropic: { cacheControl: { type: 'ephemeral' } } };
    await runAgent(
      modelAgent({ model: anthropic, instructions: { role: 'system', content: 'I', providerOptions } }),
      input,
    );
    expect(requests[0].system).toMatchObject([
      { text: 'I', cache_control: { type: 'ephemeral' } },
      { text: expect.stringContaining('Hall') },
    ]);
  });
});

describe('timeout', () => {
  function hanging() {
    const signals: AbortSignal[] = [];
    return {
      signals,
      tools: [toolNamed('hang', (_, { signal }) => new Promise(() => signals.push(signal)))],
    };
  }

  test.for([{ toolMs: 20 }, { toolMs: 60_000, tools: { hangMs: 20 } }])(
    '%j fails the call, and the model goes on',
    async (timeout) => {
      const { openai } = await startProvider(calls([['hang', {}]]), says('Sorry'));
      const { signals, tools } = hanging();
      const { results, text } = await runAgent(modelAgent({ model: openai, tools, timeout }));
      expect([results[0].error, text]).toEqual(['The tool "hang" took longer than 20 ms.', 'Sorry']);
      expect(signals[0]!.reason).toMatchObject({ code: 'timeout' });
    },
  );

  test.for([{ totalMs: 300 }, { stepMs: 300 }])('%j covers the tools, and fails the run', async (timeout) => {
    const { openai } = await startProvider(calls([['hang', {}]]));
    await expect(
      runAgent(modelAgent({ model: openai, tools: hanging().tools, timeout })),
    ).rejects.toMatchObject({ code: 'timeout' });
  });

  test.for([{ totalMs: 50 }, { stepMs: 50 }, { chunkMs: 50 }])(
    '%j ends a stalled response',
    async (timeout) => {
      const { openai } = await startProvider((response) =>
        writeEvents(response, [chunk({ content: 'Hal' })]),
      );
      await expect(runAgent(modelAgent({ model: openai, timeout }))).rejects.toMatchObject({
        code: 'timeout',
      });
    },
  );
});

test('toolChoice holds for the chat, and not for a run without the server tools', async () => {
  const { openai, requests } = await startProvider(calls([['wipe', {}]]), says('A name'));
  const agent = modelAgent({
    model: openai,
    tools: [toolNamed('wipe')],
    toolChoice: { type: 'tool', toolName: 'wipe' },
    maxSteps: 1,
  });
  await runAgent(agent);
  expect((await runAgent(agent, { forwardedProps: { heddle: { ephemeral: true } } })).text).toBe('A name');
  expect(requests.map(({ tool_choice }) => tool_choice?.function.name)).toEqual(['wipe', undefined]);
});
