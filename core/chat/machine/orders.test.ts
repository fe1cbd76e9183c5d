import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { SimulatedRuntime, type Fate } from '../../../test/simulated-runtime.js';
import { DEFAULT_LIMITS } from '../../limits.js';
import { toolCallsOf } from '../../protocol/history.js';
import type { Message } from '../../protocol/types.js';
import { RegistryNode } from '../../tools/registry.js';
import { defineTool } from '../../tools/tool.js';
import { createChatSession } from '../chat.js';
import { Drafts } from '../drafts/drafts.js';

beforeEach(
  () => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] }),
);
afterEach(() => void vi.useRealTimers());

const THREADS = ['A', 'B'];
const REPLIES = ['text', 'tool', 'tools', 'human', 'question', 'failure'] as const;
const ACTIONS = [
  'send',
  'stop',
  'retry',
  'edit',
  'regenerate',
  'switch',
  'resume',
  'respond',
  'reconnect',
] as const;
const HAPPENINGS = ['request', 'stream', 'deliver', 'toolEnds', 'flow', 'timePasses'] as const;

interface Move {
  readonly kind: (typeof ACTIONS | typeof HAPPENINGS)[number];
  readonly tab: 0 | 1;
  readonly pick: number;
  readonly fate: Fate;
  /** Whether the next move comes in the same task. */
  readonly isHasty: boolean;
}

const move = fc.record<Move>({
  kind: fc.constantFrom(...ACTIONS, 'send', 'send', ...HAPPENINGS, ...HAPPENINGS, 'flow', 'flow', 'flow'),
  tab: fc.constantFrom(0, 0, 1),
  pick: fc.nat(11),
  fate: fc.constantFrom('arrives', 'arrives', 'arrives', 'arrives', 'isLost', 'losesAnswer'),
  isHasty: fc.constantFrom(false, false, false, true),
});

const microtasks = () => new Promise(setImmediate);
const at = <Item>(items: readonly Item[], pick: number) => items[pick % items.length];
const promptsIn = (messages: readonly Message[]) =>
  messages.flatMap(({ role, content }) => (role === 'user' ? (content as string) : []));

const wordsOf = (message: Message) =>
  message.role === 'tool'
    ? [message.toolCallId]
    : [...toolCallsOf(message).map(({ id }) => id), ...(message.content ? [message.content as string] : [])];

/** Two tabs on two threads. All that anyone says begins with the name of the thread that it is meant for. */
function createPlay(replies: readonly (typeof REPLIES)[number][]) {
  let count = 0;
  const script = [...replies];
  const runtime = new SimulatedRuntime(({ threadId }) => {
    const call = (toolCallName: string) => {
      const toolCallId = `${threadId} call ${count++}`;
      return { type: 'TOOL_CALL_CHUNK', toolCallId, toolCallName, delta: '{}' };
    };
    const interrupts = [{ id: 'same every time', reason: 'confirmation' }];
    const finished = { type: 'RUN_FINISHED' };
    const endings = {
      text: () => [finished],
      tool: () => [call('work'), finished],
      tools: () => [call('work'), call('work'), finished],
      human: () => [call('work'), call('ask'), finished],
      question: () => [{ ...finished, outcome: { type: 'interrupt', interrupts } }],
      failure: () => [{ type: 'RUN_ERROR', message: 'It failed.' }],
    };
    return [
      { type: 'TEXT_MESSAGE_CHUNK', delta: `${threadId} reply` },
      ...endings[script.shift() ?? 'text'](),
    ];
  });

  const handled: string[] = [];
  const handlers: (() => void)[] = [];
  const work = defineTool({
    name: 'work',
    description: 'Takes until the test ends it',
    handler(_, { toolCallId }) {
      handled.push(toolCallId);
      return new Promise((resolve) => handlers.push(() => resolve(toolCallId)));
    },
  });
  const tools = [work, defineTool({ name: 'ask', description: 'Asks the user', human: true })];
  const strays: unknown[] = [];
  const checkThread = (threadId: string, messages: readonly Message[]) =>
    strays.push(...messages.filter((each) => !wordsOf(each).every((words) => words.startsWith(threadId))));
  const tabs = [0, 1].map(() => {
    const home = {
      backend: runtime,
      settings: { limits: DEFAULT_LIMITS, warn() {} },
      registry: new RegistryNode(),
      drafts: new Drafts(),
    };
    const chat = createChatSession(home, { threadId: 'A', tools });
    chat.snapshot$.subscribe(({ threadId, messages }) => checkThread(threadId, messages));
    chat.open();
    /** `owed` is what the user wrote, and has not taken back by an edit or by leaving. */
    return { chat, owed: new Set<string>() };
  });

  let unsettled = 0;
  let repeats = 0;
  const track = (action: Promise<void>) => (unsettled++, void action.then(() => unsettled--));

  async function flow() {
    runtime.requests.splice(0).forEach((serve) => serve('arrives'));
    for (const threadId of THREADS) runtime.stream(threadId, Infinity);
    for (const watcher of [...runtime.watchers]) runtime.deliver(watcher, Infinity);
    await microtasks();
  }

  async function make({ kind, tab, pick, fate, isHasty }: Move) {
    const { chat, owed } = tabs[tab]!;
    const { threadId, messages, interrupts } = chat.snapshot;
    const text = `${threadId} message ${count++}`;
    const watcher = at(runtime.watchers, pick)!;
    const unsent = messages.filter(({ id, status }) => status !== 'queued' && !chat.snapshot.times.has(id));
    const withdrawUnsent = () => promptsIn(unsent).forEach((each) => owed.delete(each));
    const moves = {
      send: () => (owed.add(text), track(chat.send(text))),
      stop: () => chat.stop(),
      retry: () => (repeats++, track(chat.retry())),
      regenerate: () => (repeats++, withdrawUnsent(), track(chat.regenerate())),
      edit() {
        const prompt = at(
          messages.filter(({ role }) => role === 'user'),
          pick,
        );
        repeats++;
        withdrawUnsent();
        if (prompt) track(chat.edit(prompt.id, text));
      },
      switch: () => (owed.clear(), chat.switchThread(threadId === 'A' ? 'B' : 'A')),
      resume: () => interrupts[0] && track(chat.resume(interrupts[0].id, true)),
      respond() {
        const calls = messages.flatMap((each) => (each.role === 'assistant' && each.toolCalls) || []);
        const asking = calls.find(({ awaitsUser }) => awaitsUser);
        if (asking) track(chat.respond(asking.id, 'Yes'));
      },
      reconnect: () => runtime.drop(watcher),
      request: () => runtime.requests.splice(pick % runtime.requests.length, 1)[0]?.(fate),
      stream: () => runtime.stream(threadId, 1 + (pick % 3)),
      deliver: () => runtime.deliver(watcher, 1 + (pick >> 1)),
      toolEnds: () => handlers.splice(pick % handlers.length, 1)[0]?.(),
      timePasses: () => void vi.advanceTimersByTime(pick * 500),
      flow,
    };
    const pending = moves[kind]();
    if (!isHasty || kind === 'flow') await Promise.all([pending, microtasks()]);
  }

  async function finish() {
    for (let quiet = 0, round = 0; quiet < 2; round++) {
      expect(round, 'the rounds until all is quiet').toBeLessThan(200);
      const isBusy = runtime.requests.length || handlers.length;
      handlers.splice(0).forEach((end) => end());
      await flow();
      vi.runAllTimers();
      await microtasks();
      quiet = isBusy || runtime.requests.length ? 0 : quiet + 1;
    }

    const sent: string[] = [];
    for (const [threadId, { log, events }] of runtime.threads) {
      for (const event of events.filter((each) => each.type === 'RUN_STARTED')) {
        const prompts = promptsIn(log.messagesAfter(event.runId));
        expect(prompts, 'the messages of one branch').toEqual([...new Set(prompts)]);
        checkThread(threadId, log.messagesAfter(event.runId));
        sent.push(...promptsIn(event.input!.messages));
      }
    }
    expect(strays, 'messages in another thread').toEqual([]);
    expect(handled, 'the calls that were handled').toEqual([...new Set(handled)]);
    if (!repeats) expect(sent, 'the messages that were sent').toEqual([...new Set(sent)]);
    for (const { chat, owed } of tabs) {
      const shown = promptsIn(chat.snapshot.messages);
      expect(
        [...owed].filter((text) => !sent.includes(text) && !shown.includes(text)),
        'lost',
      ).toEqual([]);
      expect(shown, 'the messages that are shown').toEqual([...new Set(shown)]);
      expect(['idle', 'waiting', 'error']).toContain(chat.snapshot.status);
    }
    expect(unsettled, 'promises that never settled').toBe(0);
    for (const { chat } of tabs) chat.dispose();
    return { sent: sent.length, handled: handled.length };
  }

  return { make, finish };
}

test('in any order of actions and arrivals, nothing is lost, doubled or misplaced, and the chat comes to rest', async () => {
  const totals = { sent: 0, handled: 0 };
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.constantFrom(...REPLIES), { maxLength: 12, size: 'max' }),
      fc.array(move, { maxLength: 80, size: 'max' }),
      async (replies, moves) => {
        const play = createPlay(replies);
        for (const each of moves) await play.make(each);
        const { sent, handled } = await play.finish();
        totals.sent += sent;
        totals.handled += handled;
      },
    ),
    { seed: 14, numRuns: 400 },
  );
  expect(totals.sent).toBeGreaterThan(600);
  expect(totals.handled).toBeGreaterThan(200);
});
