import { anthropic as anthropicProvider } from '@ai-sdk/anthropic';
import { openai as openaiProvider } from '@ai-sdk/openai';
import { defineServerTool } from 'heddle/server';
import { describe, expect, test } from 'vitest';
import { startProvider, type Answer } from '../../../../test/model-provider.js';
import * as claude from '../../../../test/providers/anthropic.js';
import * as gpt from '../../../../test/providers/openai.js';
import { talkTo } from '../../../../test/providers/talk.js';
import { callsOf } from '../../../../test/runtime.js';

const { found, message, search, text, thinking, toolUse } = claude;
const shapeOf = (request: any) =>
  request.messages.map(({ content }: any) => content.map(({ type }: any) => type).join());

describe("Claude's server tools", () => {
  const roll = defineServerTool({
    name: 'roll',
    description: 'Rolls',
    handler: (_, { setState }) => (setState({ die: 4 }), '4'),
  });
  const hosted = {
    web_search: anthropicProvider.tools.webSearch_20250305(),
    code_execution: anthropicProvider.tools.codeExecution_20250825(),
  };

  async function start(...answers: Answer[]) {
    const provider = await startProvider(...answers);
    provider.rules.push(claude.checksCalls);
    const look = { name: 'look', description: 'Looks', handler: () => 'Seen' };
    const ask = { name: 'ask', description: 'Asks the user' };
    return {
      ...provider,
      ...(await talkTo({ model: provider.anthropic, tools: [roll, hosted] }, { tools: [look, ask] })),
    };
  }

  test('go on after a pause', async () => {
    const paused = message([search('srvtoolu_1'), found('srvtoolu_1'), search('srvtoolu_2')], {
      stop_reason: 'pause_turn',
    });
    const { say, chat, requests, refused } = await start(
      paused,
      message([found('srvtoolu_2'), text('Found')]),
      claude.says('Fine'),
    );
    expect(await say('Search')).toBe('Found');
    expect(callsOf(chat).map(({ status }) => status)).toEqual(['complete', 'complete']);
    await say('Thanks');
    const sofar = 'server_tool_use,web_search_tool_result,server_tool_use';
    expect(requests.slice(1).map(shapeOf)).toEqual([
      ['text', sofar],
      ['text', `${sofar},web_search_tool_result,text`, 'text'],
    ]);
    expect(refused).toEqual([]);
  });

  test('that pause for ever end at maxSteps', async () => {
    const { say, requests } = await start(message([text('Wait')], { stop_reason: 'pause_turn' }));
    expect([await say('Search'), requests.length]).toEqual(['limit', 20]);
  });

  test.for(['roll', 'look'])('give their result after that of our tool %s', async (name) => {
    const { say, chat, requests, refused } = await start(
      message([search('srvtoolu_1'), toolUse('toolu_1', name)]),
      message([found('srvtoolu_1'), thinking('Hm'), text('Found')]),
      claude.says('Fine'),
    );
    expect(await say('Search')).toBe('Found');
    expect(callsOf(chat)[0]).toMatchObject({ status: 'complete', result: [{ title: 'Looms' }] });
    await say('Thanks');
    const asked = ['text', 'server_tool_use,tool_use', 'tool_result'];
    expect(shapeOf(requests[1])).toEqual(asked);
    expect(shapeOf(requests[2]).slice(0, 4)).toEqual([...asked, 'web_search_tool_result,thinking,text']);
    expect(JSON.stringify(requests[2].messages[4]).includes('die')).toBe(name === 'roll');
    expect(refused).toEqual([]);
  });

  test('are retold as text if the user moves on before their result', async () => {
    const { say, requests, refused } = await start(
      message([search('srvtoolu_1'), toolUse('toolu_1', 'ask')]),
      claude.says('Fine'),
    );
    await say('Search');
    expect(await say('Never mind')).toBe('Fine');
    expect(shapeOf(requests.at(-1))).toEqual(['text', 'text,tool_use', 'tool_result,text']);
    expect(refused).toEqual([]);
  });

  test('go back whole and in order', async () => {
    const blocks = [
      text('First'),
      search('srvtoolu_1'),
      found('srvtoolu_1'),
      search('srvtoolu_2'),
      search('srvtoolu_3'),
      found('srvtoolu_3'),
      found('srvtoolu_2'),
      toolUse('toolu_1', 'roll'),
      thinking('Hm'),
      text('Then'),
      toolUse('toolu_2', 'roll'),
    ];
    const { say, requests } = await start(message(blocks), claude.says('Fine'));
    await say('Search');
    await say('Thanks');
    expect(requests[1].messages[1].content).toMatchObject(blocks);
    expect(requests[2].messages.slice(0, 3)).toEqual(requests[1].messages);
  });

  test.for(['roll', 'look'])(
    'that call our tool %s from code get their container back, for that turn',
    async (name) => {
      const caller = { type: 'code_execution_20250825', tool_id: 'srvtoolu_1' };
      const code = {
        type: 'server_tool_use',
        id: 'srvtoolu_1',
        name: 'code_execution',
        input: { code: 'roll()' },
      };
      const content = { type: 'code_execution_result', stdout: '8', stderr: '', return_code: 0, content: [] };
      const ending = { container: { id: 'container_1', expires_at: '2030-01-01T00:00:00Z' } };
      const { say, chat, requests, refused } = await start(
        message([code, toolUse('toolu_1', name, {}, { caller })], ending),
        message([toolUse('toolu_2', name, {}, { caller })], ending),
        message(
          [{ type: 'code_execution_tool_result', tool_use_id: 'srvtoolu_1', content }, text('Eight')],
          ending,
        ),
        claude.says('Fine'),
      );
      expect([await say('Roll twice'), await say('Thanks')]).toEqual(['Eight', 'Fine']);
      expect(requests.map(({ container }) => container)).toEqual([
        undefined,
        'container_1',
        'container_1',
        undefined,
      ]);
      expect(requests[2].messages[3].content).toMatchObject([{ caller }]);
      expect(callsOf(chat)[0]).toMatchObject({ status: 'complete', result: { stdout: '8' } });
      expect(refused).toEqual([]);
    },
  );

  test('that never give a result have failed, and the browser is not asked', async () => {
    const { say, chat, requests } = await start(
      message([search('srvtoolu_1'), text('Hm')]),
      claude.says('Fine'),
    );
    await say('Search');
    expect([callsOf(chat)[0]!.status, requests.length]).toEqual(['error', 1]);
    expect(await say('Well?')).toBe('Fine');
  });
});

describe("OpenAI's hosted tools", () => {
  test('each go back after their reasoning', async () => {
    const items = [1, 2, 3].flatMap((n) => [gpt.reasoning(`rs_${n}`), gpt.webSearch(`ws_${n}`)]);
    const { responses, requests, refused, rules } = await startProvider(
      gpt.response(...items, gpt.reasoning('rs_4'), gpt.output('msg_1', 'Found')),
      gpt.response(gpt.output('msg_2', 'Fine')),
    );
    rules.push(gpt.needsReasoning);
    const { say } = await talkTo({
      model: responses,
      tools: { web_search: openaiProvider.tools.webSearch() },
    });
    await say('Search');
    await say('Thanks');
    expect(gpt.referencesOf(requests[1])).toEqual([...items.map(({ id }) => id), 'rs_4', 'msg_1']);
    expect(refused).toEqual([]);
  });

  describe('that need approval', () => {
    const call = { name: 'shorten', server_label: 'links', arguments: '{"url":"a"}' };
    const ran = {
      ...call,
      type: 'mcp_call',
      id: 'mcp_1',
      status: 'completed',
      approval_request_id: 'mcpr_1',
      output: 'b',
    };
    const approvalsIn = (request: any) =>
      request.input.filter(({ type }: any) => type === 'mcp_approval_response');
    const approval = (approve: boolean) => [
      { type: 'mcp_approval_response', approval_request_id: 'mcpr_1', approve },
    ];

    async function asked(...next: object[]) {
      const { responses, requests } = await startProvider(
        gpt.response(gpt.reasoning('rs_1'), { ...call, type: 'mcp_approval_request', id: 'mcpr_1' }),
        gpt.response(...next, gpt.output('msg_1', 'Done')),
        gpt.response(gpt.output('msg_2', 'Fine')),
      );
      const mcp = openaiProvider.tools.mcp({
        serverLabel: 'links',
        serverUrl: 'https://example.com',
        requireApproval: 'always',
      });
      const talk = await talkTo({ model: responses, tools: { mcp } });
      await talk.say('Shorten');
      const { status, interrupts } = talk.chat.snapshot;
      expect([status, requests.length]).toEqual(['waiting', 1]);
      expect(interrupts).toMatchObject([{ reason: 'tool_call', toolCallId: callsOf(talk.chat)[0]!.id }]);
      return { ...talk, requests, id: interrupts[0]!.id };
    }

    test('run once it is given', async () => {
      const { chat, say, requests, id } = await asked(ran);
      await chat.resume(id, { approved: true });
      expect(callsOf(chat)).toMatchObject([{ status: 'complete', result: { output: 'b' } }]);
      await say('Thanks');
      expect(requests.slice(1).map(approvalsIn)).toEqual([approval(true), approval(true)]);
      expect(gpt.referencesOf(requests[2])).toEqual(['rs_1', 'mcpr_1', 'mcp_1']);
      expect(JSON.stringify(requests[2].input.at(-2))).toMatch(/Done|msg_1/);
    });

    test.for(['declined', 'typed over'])('are refused when it is %s', async (how) => {
      const { chat, say, requests, replies, id } = await asked();
      await (how === 'declined' ? chat.resume(id, { approved: false }) : say('No, wait'));
      expect(approvalsIn(requests[1])).toEqual(approval(false));
      expect([callsOf(chat)[0]!.error, replies().at(-1)!.content]).toEqual([
        expect.stringContaining('declined'),
        'Done',
      ]);
    });
  });
});
