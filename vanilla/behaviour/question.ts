// An agent's question as a form: what it asks, a field for each value, and the answer that those make.
import type { Chat, ChatToolCall, Interrupt } from 'heddle';
import { isRecord, toText, tryParse } from '#basics';
import { h, set } from '../dom.js';
import type { LabelKey } from './labels.js';

export interface Question {
  readonly message?: string;
  /** The call that waits on the answer. */
  readonly call?: ChatToolCall;
  /** The JSON Schema of the answer. Without it, the answer is `{ approved }`. */
  readonly schema?: Record<string, unknown>;
  readonly answer: (value: unknown) => unknown;
  readonly decline: () => unknown;
}

type Schema = Record<string, unknown>;

function summaryOf({ function: { name }, args }: ChatToolCall): HTMLElement {
  const rows = Object.entries(args).flatMap(([key, value]) => [h('dt', '', key), h('dd', '', toText(value))]);
  return h('div', 'approval-call', h('code', '', name), rows.length ? h('dl', '', ...rows) : '');
}

/** A control for one value. Whatever has no better one is typed as JSON. */
function controlFor(schema: Schema, isRequired: boolean): [control: HTMLElement, read: () => unknown] {
  const required = isRequired ? '' : undefined;
  const { enum: choices, type = 'string', default: preset } = schema;
  if (Array.isArray(choices)) {
    const select = h('select', '', h('option'), ...choices.map((choice) => h('option', '', toText(choice))));
    select.selectedIndex = choices.indexOf(preset) + 1;
    return [set(select, { required }), () => choices[select.selectedIndex - 1]];
  }
  const input = h('input');
  if (type === 'boolean')
    return [Object.assign(input, { type: 'checkbox', checked: !!preset }), () => input.checked];
  set(input, { required, value: preset === undefined ? undefined : toText(preset) });
  if (type === 'string') return [input, () => input.value || undefined];
  if (type === 'number' || type === 'integer') {
    const [min, max] = [schema.minimum, schema.maximum] as (number | undefined)[];
    set(input, { type: 'number', step: type === 'number' ? 'any' : 1, min, max });
  }
  const read = (): unknown => {
    const value = tryParse(input.value);
    return value === undefined ? input.value || undefined : value;
  };
  return [input, read];
}

export interface QuestionForm {
  /** Makes the question and its fields. `labelled` writes a label into an element. */
  drawBody(labelled: (element: HTMLElement, key: LabelKey) => HTMLElement): HTMLElement[];
  readonly approveLabel: LabelKey;
  approve(): void;
  decline(): void;
}

export function readQuestion({ message, call, schema = {}, answer, decline }: Question): QuestionForm {
  const isScalar = !!(schema.type ?? schema.enum) && schema.type !== 'object';
  const members: Schema = isScalar ? { '': schema } : isRecord(schema.properties) ? schema.properties : {};
  const verdictKey = schema.type === 'boolean' ? '' : 'approved';
  const asksVerdict = !Object.keys(members).length || verdictKey in members;
  const required = isScalar ? [''] : Array.isArray(schema.required) ? schema.required : [];
  const readers = new Map<string, () => unknown>();

  const drawBody: QuestionForm['drawBody'] = (labelled) => [
    message ? set(h('p', '', message), { dir: 'auto' }) : labelled(h('p'), 'approvalTitleText'),
    ...(call ? [summaryOf(call)] : []),
    ...Object.entries(members).flatMap(([key, member]) => {
      if (key === verdictKey || !isRecord(member)) return [];
      const [control, read] = controlFor(member, required.includes(key));
      const title = member.title ?? member.description ?? key;
      readers.set(key, read);
      return h(
        'label',
        '',
        title ? h('span', '', toText(title)) : labelled(h('span'), 'approvalAnswerLabel'),
        control,
      );
    }),
  ];

  function reply(approved: boolean): void {
    const values = Object.fromEntries([...readers].map(([key, read]) => [key, read()]));
    if (asksVerdict) values[verdictKey] = approved;
    answer(isScalar ? values[''] : JSON.parse(JSON.stringify(values)));
  }

  // A refusal would not fit a schema that requires more than the verdict.
  const canRefuse = asksVerdict && required.every((key) => key === verdictKey);
  return {
    drawBody,
    approveLabel: asksVerdict ? 'approvalApproveLabel' : 'approvalSubmitLabel',
    approve: () => reply(true),
    decline: () => (canRefuse ? reply(false) : void decline()),
  };
}

export function interruptQuestion(
  chat: Chat,
  { id, message, responseSchema: schema, toolCallId }: Interrupt,
): Question {
  const call = chat.snapshot.messages
    .flatMap((each) => (each.role === 'assistant' && each.toolCalls) || [])
    .find((each) => each.id === toolCallId);
  return {
    message,
    schema,
    call,
    answer: (value) => chat.resume(id, value),
    decline: () => chat.decline(id),
  };
}

export function callQuestion(chat: Chat, call: ChatToolCall): Question {
  const answer = (result: unknown): unknown => chat.respond(call.id, result);
  return { call, answer, decline: () => answer({ approved: false }) };
}
