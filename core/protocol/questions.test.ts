import { describe, expect, test } from 'vitest';
import { callsOf, lines } from '../../test/runtime.js';
import { asks, calls, gives, routes, says, snapshot, type Responder } from '../../test/wire.js';

const [FIRST, SECOND] = ['a'.repeat(32), 'b'.repeat(32)];

const outcomeOf = (raw: unknown, id = FIRST, extras = {}) => ({
  id,
  reason: 'langgraph:interrupt',
  metadata: { langgraph: { raw } },
  ...extras,
});
const eventOf = (value: unknown, id?: string) => ({
  type: 'CUSTOM',
  name: 'on_interrupt',
  value: typeof value === 'string' ? value : JSON.stringify(value),
  ...(id && { rawEvent: { id } }),
});

/** What LangGraph's adapter hands to `interrupt()`. */
function resumedWith({ resume, forwardedProps }: any) {
  if (!resume?.length) return forwardedProps.command?.resume;
  if (resume.length > 1) return { __agui_resume_map__: resume };
  return resume[0].status === 'cancelled' ? { __agui_cancelled__: true } : resume[0].payload;
}

/** `if (interrupt(…)) drop()`, behind an adapter that ignores the messages of a run that resumes. */
function graph(question: object[]) {
  const heard: unknown[] = [];
  let kept: object[] = [];
  const respond: Responder = (input, number) => {
    const answer = resumedWith(input);
    if (answer !== undefined) {
      heard.push(answer);
      return [snapshot(...kept)];
    }
    kept = input.messages;
    return number === 1 ? question : says(`m${number}`, `You said: ${input.messages.at(-1).content}`);
  };
  return { heard, respond };
}

describe.each(routes)('questions through $name', ({ open }) => {
  describe.each([
    ['an outcome', [asks(outcomeOf('Delete the table?'))]],
    ['an event', [eventOf('Delete the table?')]],
    ['both', [eventOf('Delete the table?', FIRST), asks(outcomeOf('Delete the table?'))]],
  ])('that LangGraph asks by %s', (_, question) => {
    async function asked() {
      const { heard, respond } = graph(question);
      const { chat, requests } = await open(respond);
      await chat.send('Tidy up');
      expect(chat.snapshot).toMatchObject({
        status: 'waiting',
        interrupts: [{ message: 'Delete the table?' }],
      });
      return { chat, heard, requests, id: chat.snapshot.interrupts[0]!.id };
    }

    test.each([
      [{ approved: false }, false],
      [false, false],
      [{ approved: true }, { approved: true }],
      ['Only the old rows', 'Only the old rows'],
      [
        { approved: false, why: 'Not yet' },
        { approved: false, why: 'Not yet' },
      ],
    ])('give the graph %j as %j', async (answer, value) => {
      const { chat, heard, id } = await asked();
      await chat.resume(id, answer);
      expect([heard, chat.snapshot.status]).toEqual([[value], 'idle']);
    });

    test('give it false when they are declined', async () => {
      const { chat, heard, id } = await asked();
      await chat.decline(id);
      expect([heard, chat.snapshot.status]).toEqual([[false], 'idle']);
    });

    test('are refused by a typed message, which is answered once', async () => {
      const { chat, heard, requests } = await asked();
      const seen: boolean[] = [];
      const sending = chat.send('No, wait!');
      chat.snapshot$.subscribe((each) => seen.push(lines(each).includes('user: No, wait!')));
      await sending;
      expect([heard, requests.length, new Set(seen)]).toEqual([[false], 3, new Set([true])]);
      expect(lines(chat.snapshot)).toEqual([
        'user: Tidy up',
        'user: No, wait!',
        'assistant: You said: No, wait!',
      ]);
    });
  });

  test('that LangGraph asks at once get an answer each', async () => {
    const { heard, respond } = graph([asks(outcomeOf('One?'), outcomeOf('Two?', SECOND))]);
    const { chat } = await open(respond);
    await chat.send('Go');
    await chat.resume(FIRST, true);
    await chat.decline(SECOND);
    expect(heard).toEqual([{ [FIRST]: true, [SECOND]: false }]);
  });

  test('that a graph cannot tell apart are all refused by one refusal', async () => {
    const { heard, respond } = graph([eventOf('One?'), eventOf('Two?')]);
    const { chat } = await open(respond);
    await chat.send('Go');
    const [one, two] = chat.snapshot.interrupts;
    await chat.resume(one!.id, true);
    await chat.decline(two!.id);
    expect(heard).toEqual([false]);
  });

  test.each([
    [outcomeOf('Sure?', FIRST, { responseSchema: { properties: { approved: {} } } }), { approved: false }],
    [outcomeOf({ action_requests: [{ name: 'drop' }] }), { decisions: [{ type: 'reject' }] }],
  ])('are refused in the form that the graph asks for: %#', async (interrupt, value) => {
    const { heard, respond } = graph([asks(interrupt)]);
    const { chat } = await open(respond);
    await chat.send('Go');
    await chat.decline(FIRST);
    expect(heard).toEqual([value]);
  });

  test('leave an answer that the app put in forwardedProps in force', async () => {
    const { heard, respond } = graph([eventOf('Which room?')]);
    const { chat } = await open(respond);
    await chat.send('Go');
    const remove = chat.registry.add({ forwardedProps: { command: { resume: 'Kitchen' } } });
    const sending = chat.decline(chat.snapshot.interrupts[0]!.id);
    await sending.finally(remove);
    expect(heard).toEqual(['Kitchen']);
  });

  test('of other backends are cancelled, before a typed message goes', async () => {
    const { chat, requests } = await open((_, number) =>
      number === 1 ? [asks({ id: 'i', reason: 'approval' })] : number === 2 ? [] : says('m', 'Fine.'),
    );
    await chat.send('Go');
    await chat.send('No');
    expect(requests.slice(1).map(({ resume, messages }) => [resume, messages.at(-1).content])).toEqual([
      [[{ interruptId: 'i', status: 'cancelled' }], 'Go'],
      [undefined, 'No'],
    ]);
  });

  test('that follow each other under one id are each asked', async () => {
    const flow = (message: string) => eventOf({ id: 'same', reason: 'crewai:human_feedback', message });
    const { chat, requests } = await open((_, number) =>
      number < 3 ? [flow(`Draft ${number}?`)] : says('m', 'Sent.'),
    );
    await chat.send('Go');
    await chat.resume('same', 'Shorter');
    expect(chat.snapshot).toMatchObject({ status: 'waiting', interrupts: [{ message: 'Draft 2?' }] });
    await chat.decline('same');
    expect(requests.map(({ resume }) => resume)).toEqual([
      undefined,
      [{ interruptId: 'same', status: 'resolved', payload: 'Shorter' }],
      [{ interruptId: 'same', status: 'cancelled' }],
    ]);
  });

  test('that Mastra asks by an event are answered with that event', async () => {
    const value = {
      type: 'mastra_suspend',
      toolCallId: 'c',
      runId: 'r',
      suspendPayload: { question: 'Book it?' },
    };
    const { chat, requests } = await open((_, number) => (number === 1 ? [eventOf(value)] : []));
    await chat.send('Go');
    expect(chat.snapshot.interrupts).toMatchObject([{ id: 'r::c', message: 'Book it?' }]);
    await chat.decline('r::c');
    expect(requests[1].forwardedProps.command).toEqual({ resume: false, interruptEvent: value });
  });

  test('that ADK asks by a call hold the call that they are about', async () => {
    const confirmation = { originalFunctionCall: { id: 'c' }, toolConfirmation: { hint: 'Drop it?' } };
    const { chat, requests } = await open((_, number) =>
      number === 1
        ? [calls('c', 'drop'), calls('q', 'adk_request_confirmation', confirmation)]
        : [gives('c', 'Dropped')],
    );
    await chat.send('Go');
    expect(chat.snapshot.interrupts).toMatchObject([{ id: 'q', toolCallId: 'c', message: 'Drop it?' }]);
    expect(callsOf(chat)).toMatchObject([{ id: 'c', status: 'executing' }]);
    await chat.resume('q', { approved: true });
    expect([requests.length, callsOf(chat)[0]!.result]).toEqual([2, 'Dropped']);
  });

  test('that ADK states are about the call that waits, whose stand-in result is not kept', async () => {
    const hint = 'Please approve or reject the tool call drop() by responding with a FunctionResponse.';
    const adk = { originalFunctionCall: { id: 'c', name: 'drop' }, toolConfirmation: { hint } };
    const { chat, warned } = await open((_, number) =>
      number === 1
        ? [
            calls('c', 'drop'),
            calls('q', 'adk_request_confirmation', adk),
            gives('c', '{"error": "This tool call requires confirmation, please approve or reject."}'),
            asks({ id: 'q', reason: 'confirmation', toolCallId: 'q', message: hint, metadata: { adk } }),
          ]
        : [gives('c', 'Dropped')],
    );
    await chat.send('Go');
    expect(chat.snapshot.interrupts).toMatchObject([
      { toolCallId: 'c', message: 'Allow the assistant to run drop?' },
    ]);
    await chat.resume('q', { approved: true });
    expect([callsOf(chat).map(({ result }) => result), warned()]).toEqual([['Dropped'], []]);
  });

  test('that Agent Framework asks have one card and one verdict', async () => {
    const responseSchema = { properties: { approved: {}, accepted: {}, force: { type: 'boolean' } } };
    const metadata = { agent_framework: { type: 'function_approval_request' } };
    const { chat } = await open(() => [
      calls('c', 'drop'),
      { type: 'CUSTOM', name: 'function_approval_request', value: {} },
      calls('q', 'confirm_changes', { function_call_id: 'c' }),
      asks({ id: 'i', reason: 'tool_call', toolCallId: 'c', responseSchema, metadata }),
    ]);
    await chat.send('Go');
    expect(callsOf(chat)).toMatchObject([{ id: 'c' }]);
    expect(chat.snapshot.interrupts).toMatchObject([{ metadata: { agent_framework: { responseSchema } } }]);
    expect(chat.snapshot.interrupts[0]!.responseSchema!.properties).toEqual({
      approved: { type: 'boolean' },
    });
  });

  test('are not seen in another backend’s own confirm_changes', async () => {
    const { chat } = await open(() => [calls('c', 'confirm_changes'), gives('c', 'Saved')]);
    await chat.send('Go');
    expect([chat.snapshot.status, callsOf(chat)[0]!.result]).toEqual(['idle', 'Saved']);
  });

  test('that a backend’s tool asks keep its call under way, with no made-up result', async () => {
    const { chat, requests } = await open((_, number) =>
      number === 1 ? [calls('c', 'drop'), eventOf('Sure?', FIRST)] : [gives('c', 'Dropped')],
    );
    await chat.send('Go');
    expect([requests.length, callsOf(chat)[0]!.status]).toEqual([1, 'executing']);
    await chat.resume(FIRST, true);
    expect(requests[1].messages.map(({ role }: any) => role)).toEqual(['user', 'assistant']);
  });

  test.each([
    [{ langgraph: { raw: { question: 'Drop the users table?' } } }, 'Drop the users table?'],
    [{ langgraph: { raw: { action: 'drop', rows: [1, 2] }, ns: ['node'] } }, 'action: drop\nrows: [1,2]'],
    [
      { langgraph: { raw: { action_requests: [{ name: 'drop', description: 'Drop it?' }] } } },
      'Drop it?\nname: drop',
    ],
    [{ reason: { amount: 40 } }, 'amount: 40'],
    [{ acme: { prompt: 'Pay?', amount: 40 } }, 'Pay?\namount: 40'],
    [{ langgraph: { raw: 'x'.repeat(9000) } }, `${'x'.repeat(2000)}…`],
    [{}, undefined],
  ])('say what their metadata asks: %#', async (metadata, message) => {
    const { chat } = await open(() => [asks({ id: 'i', reason: 'approval', metadata })]);
    await chat.send('Go');
    expect(chat.snapshot.interrupts).toEqual([{ id: 'i', reason: 'approval', metadata, message }]);
  });
});
