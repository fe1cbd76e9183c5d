import type { Chat } from 'heddle';
import { JSDOM } from 'jsdom';
import { vi } from 'vitest';
import { createApproval } from '../../../vanilla/view/chat/approval.js';
import { Wording } from '../../../vanilla/view/wording.js';
import { callsOf } from '../../runtime.js';

const { document } = new JSDOM().window;

/** The built-in card for an open question, so that a framework gets the very answer that a user's click sends. */
export function cardFor(chat: Chat<any>, index = 0) {
  const { id, message, responseSchema, toolCallId } = chat.snapshot.interrupts[index]!;
  let answered: Promise<void> | undefined;
  vi.stubGlobal('document', document);
  const form = createApproval(new Wording(document.createElement('div').attachShadow({ mode: 'open' })), {
    message,
    schema: responseSchema,
    call: callsOf(chat).find((call) => call.id === toolCallId),
    answer: (value) => (answered = chat.resume(id, value)),
    decline: () => (answered = chat.decline(id)),
  });
  vi.unstubAllGlobals();
  document.body.replaceChildren(form);

  return {
    text: form.textContent,
    /** The captions of what it asks for beside its buttons. */
    fields: [...form.querySelectorAll('label > span')].map(({ textContent }) => textContent),
    async press(wanted: 'Approve' | 'Decline'): Promise<void> {
      // CrewAI asks for one of its flow's outcomes.
      const choice = wanted === 'Approve' && form.querySelector('select');
      if (choice) choice.value = 'approved';
      const label = choice ? 'Submit' : wanted;
      [...form.querySelectorAll('button')].find(({ textContent }) => textContent === label)?.click();
      if (!answered)
        throw new Error(`Pressing "${label}" sent no answer. The card says: ${form.textContent}`);
      await answered;
    },
  };
}
