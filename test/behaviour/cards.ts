import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { corpusPath, hasCorpus } from '../corpus.js';
import { forever, gate } from '../runtime.js';
import { muteErrors, part, type Driver, type Hooks, type Start } from './driver.js';

const parameters = z.object({ city: z.string(), unit: z.string().default('C') });
const chatWith = (register: (use: Hooks) => unknown) =>
  part((use) => (register(use), use.chat()), { draws: 'messages' });

export function cardBehaviour({ cell, cards }: Driver, start: Start) {
  const weather = () => ({ name: 'weather', parameters, render: cards.Weather });

  test('a card follows its call, and looks the same when the thread is opened again', async () => {
    const result = gate<object>();
    const chat = chatWith((use) => {
      use.renderTool(weather);
      use.tool(() => ({ name: 'weather', description: 'Weather', handler: () => result.wait }));
    });
    const { agent, texts, find } = await start(
      [{ tool: 'weather', id: 'c1', args: { city: 'Bergen' } }, 'Wet'],
      [chat],
      { paused: true },
    );
    const shown = () => texts('.weather').map((text) => JSON.parse(text));
    const sent = chat.now.send('Weather?');
    agent.step(3);
    await expect.poll(shown).toEqual([
      {
        name: 'weather',
        toolCallId: 'c1',
        status: 'inProgress',
        parameters: { city: 'Ber' },
        args: { city: 'Ber' },
      },
    ]);
    const element = find('.weather');
    agent.resume();
    await expect
      .poll(shown)
      .toMatchObject([{ status: 'executing', parameters: { city: 'Bergen', unit: 'C' } }]);
    result.open({ degrees: 9 });
    await sent;
    await expect.poll(shown).toMatchObject([{ status: 'complete', result: { degrees: 9 } }]);
    expect(find('.weather')).toBe(element);

    const [live, { threadId }] = [shown(), chat.now];
    chat.now.switchThread();
    await expect.poll(shown).toEqual([]);
    chat.now.switchThread(threadId);
    await expect.poll(shown).toEqual(live);
  });

  test('shows a failed call as an error, and a stopped one as interrupted', async () => {
    const chat = chatWith((use) => use.renderTool(weather));
    const { texts } = await start([{ tool: 'weather' }, [{ tool: 'weather' }, forever]], [chat]);
    const statuses = () => texts('.weather').map((text) => JSON.parse(text).status);
    void chat.now.send('Weather?');
    await expect.poll(statuses).toEqual(['error', 'executing']);
    chat.now.stop();
    await expect.poll(statuses).toEqual(['error', 'interrupted']);
  });

  test('a named card beats the wildcard, one that throws costs only itself, and no card draws nothing', async () => {
    muteErrors();
    const hasDefault = cell(false);
    const chat = chatWith(
      (use) => (use.renderTool(weather), use.renderTool(() => ({ name: 'bad', render: cards.Broken }))),
    );
    const fallback = part((use) => use.defaultRenderTool(() => ({ render: cards.Other })), {
      when: hasDefault,
    });
    const { texts, warnings } = await start(
      [['bad', 'weather', 'flights'].map((tool) => ({ tool, result: 'ok' }))],
      [chat, fallback],
    );
    await chat.now.send('Go');
    await expect.poll(() => texts('.weather')).toHaveLength(1);
    expect(texts('.other')).toEqual([]);
    hasDefault.set(true);
    await expect.poll(() => texts('.other')).toEqual(['flights']);
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining('The card of bad threw'),
    ]);
    hasDefault.set(false);
    await expect.poll(() => texts('.other')).toEqual([]);
  });

  test('the built-in card goes from Running to Done, with the configured labels', async () => {
    const result = gate<string>();
    const chat = chatWith((use) => {
      use.defaultRenderTool();
      use.tool(() => ({ name: 'look', description: 'Look', handler: () => result.wait }));
    });
    const app = part(undefined, {
      configuration: () => ({ labels: { toolCardResultLabel: 'Svar' } }),
      children: [chat],
    });
    const { root } = await start([{ tool: 'look', args: { at: 'sky' } }, 'Ok'], [app], { strict: true });
    const card = () => [...root.querySelectorAll('*')].find((each) => each.shadowRoot)?.shadowRoot;
    const shown = () =>
      [...(card()?.querySelectorAll('span, dt:not([hidden]), dd:not([hidden])') ?? [])].map(
        (each) => each.textContent,
      );
    void chat.now.send('Look');
    await expect.poll(shown).toEqual(['look', 'Running', 'Arguments', '{\n  "at": "sky"\n}']);
    card()!.querySelector('details')!.open = true;
    result.open('<img src=x>');
    await expect
      .poll(shown)
      .toEqual(['look', 'Done', 'Arguments', '{\n  "at": "sky"\n}', 'Svar', '<img src=x>']);
    expect(card()!.querySelector('details')!.open).toBe(true);
  });

  test('a component is offered as a tool only with parameters', async () => {
    const chat = chatWith(
      (use) => (use.component(weather), use.component(() => ({ name: 'plain', render: cards.Other }))),
    );
    const { agent, texts } = await start([{ tool: 'weather', args: { city: 'Oslo' } }, 'There'], [chat]);
    await chat.now.send('Show');
    expect(agent.requests[0]!.tools?.map(({ name }) => name)).toEqual(['weather']);
    await expect.poll(() => texts('.weather')[0]).toContain('"complete"');
  });

  test('a person answers a tool, and a double click counts once', async () => {
    const chat = chatWith((use) =>
      use.humanInTheLoop(() => ({ name: 'ask', description: 'Ask', render: cards.Ask })),
    );
    const { agent, find, texts } = await start([{ tool: 'ask' }, 'Thanks'], [chat]);
    await chat.now.send('Go');
    await expect.poll(() => [chat.now.status, ...texts('.ask')]).toEqual(['waiting', 'Yes']);
    const button = find('.ask')!;
    button.click();
    button.click();
    await expect
      .poll(() => [chat.now.status, chat.now.messages.at(-1).content, find('.ask')])
      .toEqual(['idle', 'Thanks', null]);
    expect(agent.requests[1]!.messages.filter(({ role }) => role === 'tool')).toMatchObject([
      { content: 'yes' },
    ]);
    expect(agent.requests).toHaveLength(2);
  });

  test('an interrupt is drawn by the card that takes it, and resumed or declined', async () => {
    const chat = chatWith(() => {});
    const approvals = part((use) =>
      use.interrupt(() => ({ when: ({ reason }: any) => reason === 'approval', render: cards.Approve })),
    );
    const all = part((use) => use.interrupt());
    const script = [
      { interrupt: { id: 'i1', reason: 'approval', message: 'Pay?' } },
      { interrupt: { id: 'i2', reason: 'input' } },
      'Fine',
    ];
    const { agent, find, texts } = await start(script, [chat, approvals, all]);
    await chat.now.send('Buy');
    await expect.poll(() => texts('.approve')).toEqual(['Pay?']);
    find('.approve')!.click();
    await expect.poll(() => all.now[0]?.interrupt.id).toBe('i2');
    expect([approvals.now, texts('.approve')]).toEqual([[], []]);
    await all.now[0].decline();
    expect(agent.requests.slice(1).map(({ resume }) => resume)).toEqual([
      [{ interruptId: 'i1', status: 'resolved', payload: { approved: true } }],
      [{ interruptId: 'i2', status: 'cancelled' }],
    ]);
  });

  test.skipIf(!hasCorpus)('a recorded .NET approval shows, and resumes', async () => {
    const { events } = JSON.parse(readFileSync(corpusPath('agui/dotnet-interrupts-approval-1.json'), 'utf8'));
    const [interrupt] = events.at(-1).outcome.interrupts;
    const chat = chatWith(
      (use) => (
        use.interrupt(() => ({ render: cards.Approve })),
        use.defaultRenderTool(() => ({ render: cards.Other }))
      ),
    );
    const { agent, find, texts } = await start(
      [events.slice(1).map((event: any) => ({ event })), 'Deleted'],
      [chat],
    );
    await chat.now.send('Delete the draft');
    await expect.poll(() => texts('.other, .approve')).toEqual(['delete_file', interrupt.message ?? '']);
    find('.approve')!.click();
    await expect.poll(() => chat.now.messages.at(-1).content).toBe('Deleted');
    expect(agent.requests[1]!.resume).toMatchObject([{ interruptId: interrupt.id, status: 'resolved' }]);
  });
}
