import fc from 'fast-check';
import { scriptedAgent, type ScriptReply } from 'heddle/testing';
import { expect, test } from 'vitest';
import { startRuntime, until } from '../../test/runtime.js';

const key = fc.constantFrom('a', 'b', '', '-', '0', 'a/b', '~1', '__proto__', 'constructor', 'length');
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(null, 0, 'x', 'xy', true),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.array(fc.tuple(key, tie('value')), { maxLength: 3 }).map(Object.fromEntries),
  ),
}));
const reply = fc.array<any>(
  fc.oneof(
    fc.constantFrom<any[]>('Text', { reasoning: 'Hm' }, { tool: 'look', result: 1 }, { error: 'No' }),
    fc.constant({ interrupt: { id: 'sure', reason: 'confirm' } }),
    value.map((state) => ({ state })),
    fc.tuple(key, value).map(([name, value]) => ({ patch: [{ op: 'add', path: `/${name}`, value }] })),
    value.map((text) => ({ tool: 'write', args: { text }, result: 'ok' })),
  ),
  { maxLength: 4 },
);
const step = fc.record({
  action: fc.constantFrom('send', 'send', 'edit', 'regenerate', 'retry', 'resume', 'select'),
  state: fc.option(value, { nil: undefined }),
  pick: fc.nat(9),
  reply,
});

test('after any actions, the tab that made them, a new tab and the server hold the same thread', async () => {
  let next: ScriptReply = [];
  const server = await startRuntime(scriptedAgent(() => next));
  const client = server.client();
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 3, maxLength: 8 }),
    key,
    async (steps, stateKey) => {
      const chat = client.chat({ streamState: [{ tool: 'write', argument: 'text', stateKey }] });
      for (const { action, state, pick, reply } of steps) {
        next = reply;
        if (state !== undefined) chat.setState(state);
        const prompts = chat.snapshot.messages.filter(({ role }) => role === 'user');
        const id = prompts[pick % prompts.length]?.id ?? '';
        if (action === 'send') await chat.send('Hi');
        if (action === 'edit') await chat.edit(id, 'Edited');
        if (action === 'regenerate') await chat.regenerate(id);
        if (action === 'retry') await chat.retry();
        if (action === 'resume') await chat.resume('sure', true);
        if (action === 'select') chat.selectBranch([...chat.snapshot.branches.keys()][0]!, pick % 2);
      }
      next = 'Bye';
      await chat.send('Last');
      const { threadId, messages, state, branches, status } = chat.snapshot;
      expect(status).toBe('idle');
      const later = client.chat({ threadId });
      const replayed = await until(later, ({ status }) => status !== 'loading');
      expect([replayed.messages, replayed.state, replayed.branches]).toEqual([messages, state, branches]);
      const stored = await server.get(`/threads/${threadId}`);
      expect(stored.state ?? {}).toEqual(state);
      expect(messages).toMatchObject(stored.messages);
      chat.dispose();
      later.dispose();
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 30, endOnFailure: true });
}, 30_000);
