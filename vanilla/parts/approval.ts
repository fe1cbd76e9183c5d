import type { Observable } from 'rxjs';
import type { ChatToolCall, Interrupt } from 'heddle';
import { cardsOf, type ChatSession } from '#binding';
import type { Label } from '../behaviour/labels.js';
import { callQuestion, interruptQuestion, readQuestion, type QuestionForm } from '../behaviour/question.js';
import { listen, write } from '../dom.js';
import { actionButton, type Control, type Scope } from './control.js';

/** A question that waits for the user, and that the app has no card for: an interrupt, or a call to a human tool. */
export interface Approval {
  readonly id: string;
  readonly interrupt?: Interrupt;
  readonly call?: ChatToolCall;
}

/** Those that were there `before` keep their reference. */
export function approvalsOf(chat: ChatSession, before: readonly Approval[]): Approval[] {
  const { status, interrupts, messages } = chat.snapshot;
  if (status !== 'waiting' && !interrupts.length) return [];
  const cards = cardsOf(chat.home);
  // A card for every tool cannot know how to answer.
  const hasNoCard = ({ function: { name } }: ChatToolCall): boolean =>
    cards.forTool(name, chat.agentId)?.name !== name;
  const calls = messages.flatMap((each) => (each.role === 'assistant' && each.toolCalls) || []);
  return [
    ...calls.filter((call) => call.awaitsUser && hasNoCard(call)).map((call) => ({ id: call.id, call })),
    ...interrupts
      .filter((each) => !cards.forInterrupt(each, chat.agentId))
      .map((interrupt) => ({ id: interrupt.id, interrupt })),
  ].map((each) => before.find(({ id }) => id === each.id) ?? each);
}

/** What the parts of one approval share. */
export class ApprovalScope implements Scope {
  readonly changes$: Observable<unknown>;
  readonly label: Label;
  readonly form: QuestionForm;

  constructor(
    { chat, changes$, label }: Scope & { readonly chat: ChatSession; readonly label: Label },
    { interrupt, call }: Approval,
  ) {
    this.changes$ = changes$;
    this.label = label;
    this.form = readQuestion(interrupt ? interruptQuestion(chat, interrupt) : callQuestion(chat, call!));
  }
}

export const APPROVAL_ROOT: Control<ApprovalScope> = {
  look: () => ({}),
  connect: ({ form }, element, signal) =>
    listen(element, 'submit', (event) => (event.preventDefault(), form.approve()), signal),
};

export const APPROVAL_BODY: Control<ApprovalScope> = {
  look: () => ({}),
  connect: ({ form, label }, element) =>
    element.replaceChildren(...form.drawBody((each, key) => (write(each, label(key)), each))),
};

export type ApprovalActionName = 'approve' | 'decline';

export const APPROVAL_ACTION = /* @__PURE__ */ actionButton<ApprovalScope, ApprovalActionName>({
  approve: {
    look: ({ label, form }) => ({ label: label(form.approveLabel), attributes: { type: 'submit' } }),
    // In a form, the browser checks the fields first.
    run: ({ form }, button) => (button as HTMLButtonElement).form ?? form.approve(),
  },
  decline: {
    look: ({ label }) => ({ label: label('approvalDeclineLabel') }),
    run: ({ form }) => form.decline(),
  },
});
