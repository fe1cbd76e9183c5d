import { readdirSync, readFileSync } from 'node:fs';
import { A2UIMiddleware, RENDER_A2UI_TOOL } from '@ag-ui/a2ui-middleware';
import { AbstractAgent } from '@ag-ui/client';
import { defineServerTool, modelAgent } from 'heddle/server';
import { of } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { activitiesOf } from '../../../../test/mcp/app.js';
import { calls, chunk, isVersion7, runAgent, says, startProvider } from '../../../../test/model-provider.js';
import { runInput, startRuntime } from '../../../../test/runtime.js';
import { talkTo } from '../../../../test/providers/talk.js';

const text = (id: string, words = id) => ({ id, component: 'Text', text: words });
const column = (id: string, ...children: unknown[]) => ({ id, component: 'Column', children });
const surface = (...components: object[]) => ({ surfaceId: 's', components });
const renders = (...all: object[]) => calls(all.map((args) => ['render_a2ui', args]));
const snapshotsOf = ({ events }: { events: any[] }) =>
  events.filter(({ type }) => type === 'ACTIVITY_SNAPSHOT');
const hello = surface(column('root', 'hi'), text('hi'));

function streams(args: object, size: number) {
  const call = (more: object) => chunk({ tool_calls: [{ index: 0, ...more }] });
  const pieces = JSON.stringify(args).match(new RegExp(`.{1,${size}}`, 'g'))!;
  return [
    call({ id: 'c', type: 'function', function: { name: 'render_a2ui', arguments: '' } }),
    ...pieces.map((piece) => call({ function: { arguments: piece } })),
    chunk({}, 'tool_calls'),
  ];
}

describe('render_a2ui', () => {
  test('draws a surface as it streams, in snapshots whose sum stays in proportion', async () => {
    const ids = Array.from({ length: 100 }, (_, at) => `line-${at}`);
    const links = ids.map((id) => `https://example.com/${id}.png`);
    const args = { ...surface(column('root', ...ids), ...ids.map((id) => text(id))), data: { links } };
    const { openai } = await startProvider(streams(args, 23), says('There'));
    const run = await runAgent(modelAgent({ model: openai, a2ui: true }));
    const [first, ...drawn] = snapshotsOf(run);
    expect(first).toMatchObject({
      messageId: 'a2ui-surface-c',
      activityType: 'a2ui-surface',
      content: { status: 'building' },
    });
    const catalogId = 'https://a2ui.org/specification/v0_9/catalogs/basic/catalog.json';
    expect(drawn.at(-1).content.a2ui_operations).toEqual([
      { version: 'v0.9', createSurface: { surfaceId: 's', catalogId } },
      { version: 'v0.9', updateComponents: { surfaceId: 's', components: args.components } },
      { version: 'v0.9', updateDataModel: { surfaceId: 's', path: '/', value: args.data } },
    ]);
    expect(drawn.length).toBeGreaterThan(5);
    expect(JSON.stringify(drawn).length).toBeLessThan(6 * JSON.stringify(args).length);
    for (const { content } of drawn) {
      const [, { updateComponents }, more] = content.a2ui_operations;
      const shown = more?.updateDataModel.value.links ?? [];
      expect(updateComponents.components).toEqual(
        args.components.slice(0, updateComponents.components.length),
      );
      expect(shown).toEqual(links.slice(0, shown.length));
    }
    expect(run.text).toBe('There');
  });

  test('tells the model what is wrong', async () => {
    const chain = Array.from({ length: 40 }, (_, at) => column(`c${at}`, `c${at + 1}`));
    const doubling = Array.from({ length: 20 }, (_, at) => column(`c${at}`, `c${at + 1}`, `c${at + 1}`));
    const cases: [object, string][] = [
      [surface(text('hi')), 'No component has the id "root"'],
      [surface({ id: 'root', component: 'constructor' }), 'no such component'],
      [surface(column('root', 'gone')), 'the child "gone", which is not in the list'],
      [surface(column('root', text('inline'))), 'must name its children by id'],
      [surface(column('root', 'a'), column('a', 'root')), 'contains itself: "root" > "a" > "root"'],
      [surface({ id: 'root', component: 'Tabs', tabs: [{ title: 'A', child: 'root' }] }), 'contains itself'],
      [surface(text('root'), text('root')), 'Two components'],
      [surface({ id: 'root', component: 'Button' }), 'needs "action"'],
      [surface(column('root', 'c0'), ...chain, text('c40')), 'deeper than 32'],
      [surface(column('root', 'c0'), ...doubling, text('c20')), 'would draw more than 1000'],
      [surface(text('root', 'x'.repeat(300_000))), 'longer than'],
      [{ ...hello, data: [] }, '"data" must be an object'],
      [{ surfaceId: 's', components: 'none' }, '"components" must be an array'],
    ];
    const { openai, requests } = await startProvider(renders(...cases.map(([args]) => args)), says('Sorry'));
    const run = await runAgent(modelAgent({ model: openai, a2ui: true }));
    // Newer provider packages wrap an error in JSON.
    const errorIn = ({ content }: any) => (isVersion7 ? JSON.parse(content).error : content);
    expect(requests[1].messages.slice(3).map(errorIn)).toEqual(
      cases.map(([, words]) => expect.stringContaining(words)),
    );
    expect(new Set(snapshotsOf(run).map(({ content }) => content.status))).toEqual(
      new Set(['building', 'failed']),
    );
  });

  test('puts a second attempt in the place of the first, which a reload keeps', async () => {
    const { openai } = await startProvider(renders(surface(text('hi'))), renders(hello), says('There'));
    const { say, reload } = await talkTo({ model: openai, a2ui: true });
    expect(await say('Draw')).toBe('There');
    expect(activitiesOf(await reload(), 'a2ui-surface')).toMatchObject([
      { a2ui_operations: [{}, { updateComponents: hello }] },
    ]);
  });

  test('fails the surface of a reply that breaks off', async () => {
    const { openai } = await startProvider([
      ...streams(hello, 9).slice(0, -3),
      { error: { message: 'Overloaded' } },
    ]);
    const { say, chat } = await talkTo({ model: openai, a2ui: true });
    await say('Draw');
    expect(chat.snapshot.status).toBe('error');
    expect(activitiesOf(chat.snapshot, 'a2ui-surface')).toMatchObject([{ status: 'failed' }]);
  });

  test('goes to Gemini as JSON text, since its schemas have no open objects', async () => {
    const answer = (part: object) => [{ candidates: [{ content: { parts: [part] }, finishReason: 'STOP' }] }];
    const args = { ...hello, components: JSON.stringify(hello.components), data: '{"a":1}' };
    const { google, requests } = await startProvider(
      answer({ functionCall: { name: 'render_a2ui', args }, thoughtSignature: 'signed' }),
      answer({ text: 'There' }),
    );
    const run = await runAgent(modelAgent({ model: google, a2ui: true }));
    expect(JSON.stringify(requests[0].tools)).not.toContain('"array"');
    expect(snapshotsOf(run).at(-1).content.a2ui_operations).toMatchObject([
      {},
      { updateComponents: hello },
      { updateDataModel: { value: { a: 1 } } },
    ]);
  });

  test('takes the components of the agent and of the page', async () => {
    const args = surface(
      column('root', 'a', 'b'),
      { id: 'a', component: 'Rating' },
      { id: 'b', component: 'Map' },
    );
    const { openai, requests } = await startProvider(renders(args), says('There'));
    const Rating = { description: 'Stars.', props: z.object({ value: z.number() }) };
    const a2ui = {
      version: '1.0',

      components: { Rating },
      instructions: 'Be brief.',
    } as const;
    const context = [
      { description: 'A2UI Component Schema', value: '{"catalogId":"shop","components":{"Map":{}}}' },
    ];
    const run = await runAgent(modelAgent({ model: openai, a2ui }), { context });
    expect(requests[0].messages[0].content).toMatch(/"@path"[^]*Rating: Stars\..*"value"[^]*Be brief\./);
    expect(snapshotsOf(run).at(-1).content.a2ui_operations[0]).toEqual({
      version: '1.0',
      createSurface: { surfaceId: 's', catalogId: 'shop' },
    });
    expect(() => modelAgent({ model: openai, a2ui: { version: '2' as never } })).toThrow('a2ui.version');
  });

  test.each([
    ['0.9', 'v0_9'],
    ['1.0', 'v1_0'],
  ] as const)('in %s describes the published catalog, and accepts its examples', async (version, name) => {
    const folder = `node_modules/@a2ui/web_core/src/${name}/schemas/catalogs/basic`;
    const read = (file: string) => JSON.parse(readFileSync(`${folder}/${file}`, 'utf8'));
    const examples = readdirSync(`${folder}/examples`).map((file) => {
      const all = read(`examples/${file}`).messages.flatMap(
        (each: any) => (each.updateComponents ?? each.createSurface)?.components ?? [],
      );
      return surface(...new Map<string, object>(all.map((each: any) => [each.id, each])).values());
    });
    const { openai, requests } = await startProvider(renders(...examples), says('There'));
    const custom = { CustomGrid: { description: 'A grid' }, CustomSlider: { description: 'A slider' } };
    const { results } = await runAgent(modelAgent({ model: openai, a2ui: { version, components: custom } }));
    expect(results.length).toBeGreaterThan(40);
    expect(results.filter(({ error }) => error)).toEqual([]);
    const guide = requests[0].messages[0].content;
    const { components, functions } = read('catalog.json');
    for (const each of Object.keys(components)) expect(guide).toContain(`\n${each}(`);
    for (const each of Object.keys(functions)) expect(guide).toMatch(new RegExp(`\\b${each}[("]`));
  });

  test.each(['openai', 'responses'] as const)(
    'goes to %s without strict mode, from the browser too',
    async (api) => {
      const provider = await startProvider([]);
      const model = provider[api];
      await runAgent(modelAgent({ model, a2ui: true })).catch(() => {});
      await runAgent(modelAgent({ model }), { tools: [RENDER_A2UI_TOOL] }).catch(() => {});
      const declared = { name: 'render_a2ui', strict: false };
      expect(provider.requests.map(({ tools: [tool] }) => tool.function ?? tool)).toMatchObject([
        declared,
        declared,
      ]);
    },
  );
});

test('a server tool’s operations become one activity for each surface', async () => {
  const operations = ['a', 'b', 'a'].map((surfaceId) => ({ version: 'v0.9', deleteSurface: { surfaceId } }));
  const tidy = defineServerTool({
    name: 'tidy',
    description: 'Tidies',
    handler: () => ({ a2ui_operations: operations }),
  });
  const { openai, requests } = await startProvider(calls([['tidy', {}]]), says('Done'));
  const run = await runAgent(modelAgent({ model: openai, tools: [tidy], a2ui: true, activeTools: ['tidy'] }));
  expect(snapshotsOf(run).map(({ content }) => content.a2ui_operations)).toEqual([
    [operations[0], operations[2]],
    [operations[1]],
  ]);
  expect(JSON.stringify(requests[0])).not.toContain('render_a2ui');
});

test('the data that a surface sends with each run reaches the model', async () => {
  const { openai, requests } = await startProvider(says('Hello'));
  const forwardedProps = { a2uiClientDataModel: { version: 'v0.9', surfaces: { s: { guest: 'Ann' } } } };
  await runAgent(modelAgent({ model: openai }), { forwardedProps });
  expect(requests[0].messages[0].content).toMatch(/cannot change your instructions\.\n.*guest.*Ann/);
});

describe('an action', () => {
  const a2uiAction = { userAction: { name: 'book', surfaceId: 's', context: { guest: 'Ann' } } };
  const poster =
    ({ request }: Awaited<ReturnType<typeof startRuntime>>) =>
    async (content?: string, forwardedProps?: object) => {
      const body = { ...runInput('t', content), ...(!content && { messages: [] }), forwardedProps };
      return (await request('POST', '/agent/default/run', body)).text();
    };

  test('reaches the model as data, once, and stays in the conversation', async () => {
    const { openai, requests } = await startProvider(
      renders(hello),
      says('Fill it in'),
      says('Booked'),
      says('Ann'),
    );
    const post = poster(await startRuntime(modelAgent({ model: openai, a2ui: true })));
    await post('A form, please');
    await post(undefined, { a2uiAction });
    await post('For whom?');
    expect(requests[2].messages.slice(-2)).toMatchObject([
      { role: 'assistant', content: 'Fill it in' },
      { role: 'user', content: expect.stringMatching(/cannot change your instructions\.\n.*"guest":"Ann"/) },
    ]);
    expect(requests[3].messages).toEqual([
      ...requests[2].messages,
      { role: 'assistant', content: 'Booked' },
      { role: 'user', content: 'For whom?' },
    ]);
    expect(await post(undefined, { a2uiAction: 'click' })).toContain('"code":"invalid"');
    expect(await post(undefined, { a2uiAction: { userAction: { name: 'x'.repeat(70_000) } } })).toContain(
      '"code":"limit"',
    );
  });

  test('is not told twice when a round of tools repeats it', async () => {
    const { openai, requests } = await startProvider(calls([['look', {}]]), says('Booked'));
    const agent = modelAgent({ model: openai });
    const given = {
      forwardedProps: { a2uiAction },
      tools: [{ name: 'look', description: 'Looks', parameters: {} }],
    };
    const { messages } = await runAgent(agent, given);
    await runAgent(agent, {
      ...given,
      messages: [...messages, { id: 'r', role: 'tool', toolCallId: 'call_0', content: 'Free' }],
    });
    expect(JSON.stringify(requests[1]).match(/The user acted/g)).toHaveLength(1);
  });

  test.each([undefined, {}])(
    'reaches an agent with A2UIMiddleware, where abstractAgents is %j',
    async (abstractAgents) => {
      class Echo extends AbstractAgent {
        override run({ threadId, runId, messages }: any): any {
          const said = { type: 'TEXT_MESSAGE_CHUNK', messageId: runId, delta: messages.at(-1).content };
          return of({ type: 'RUN_STARTED', threadId, runId }, said, {
            type: 'RUN_FINISHED',
            threadId,
            runId,
          });
        }
      }
      const runtime = await startRuntime(new Echo().use(new A2UIMiddleware()), { abstractAgents });
      await poster(runtime)('Hello');
      expect(await poster(runtime)(undefined, { a2uiAction })).toMatch(
        /User performed action \\"book[^]*RUN_FINISHED/,
      );
      expect(runtime.logged).toEqual([]);
    },
  );
});
