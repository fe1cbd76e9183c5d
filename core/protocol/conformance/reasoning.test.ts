import { expect } from 'vitest';
import { conforms, departs, run, said, say } from '../../../test/conformance.js';

const opening = (role: string) => ({ type: 'REASONING_MESSAGE_START', messageId: 'r', role });
const thought = (delta: string) => ({ type: 'REASONING_MESSAGE_CONTENT', messageId: 'r', delta });
const closing = { type: 'REASONING_MESSAGE_END', messageId: 'r' };
const answer = say('m', 'Reef the sail.');
const replies = [{ id: 'r', role: 'reasoning', content: 'Wind rising' }, said('m', 'Reef the sail.')];

conforms('reasoning-span-and-message', {
  stream: run(
    { type: 'REASONING_START', messageId: 'span' },
    ...[opening('reasoning'), thought('Wind '), thought('rising'), closing],
    { type: 'REASONING_END', messageId: 'span' },
    ...answer,
  ),
  replies,
});

conforms('era-0-0-45-thinking-translated', {
  stream: run(
    { type: 'THINKING_START', title: 'Weather' },
    { type: 'THINKING_TEXT_MESSAGE_START' },
    { type: 'THINKING_TEXT_MESSAGE_CONTENT', delta: 'Wind rising' },
    { type: 'THINKING_TEXT_MESSAGE_END' },
    { type: 'THINKING_END' },
    ...answer,
  ),
  replies: [{ ...replies[0], id: expect.any(String) }, replies[1]!],
  warnings: ['THINKING_START'],
});

conforms('encrypted-value-unknown-entity-tolerated', {
  stream: run(...answer, {
    type: 'REASONING_ENCRYPTED_VALUE',
    subtype: 'message',
    entityId: 'nobody',
    encryptedValue: 'sealed',
  }),
  replies: replies.slice(1),
  warnings: ['belongs to no message'],
});

departs('reasoning-discipline-verified', {
  stream: run(thought('Wind rising'), ...answer),
  replies,
  warnings: ['REASONING_MESSAGE_CONTENT'],
});

departs('reasoning-message-wrong-role-fatal', {
  stream: run(opening('assistant'), thought('Wind rising'), closing, ...answer),
  replies,
  check: ({ last }) => expect(last('REASONING_MESSAGE_START').role).toBe('reasoning'),
});
