import type { ChatToolCall } from 'heddle';
import { isRecord, toText, tryParse } from '#basics';
import { h, part, set } from '../../dom.js';
import type { Wording } from '../wording.js';

interface Question {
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

/** The card for a question that the app has none for: Approve and Decline, with a field for each thing asked. */
export function createApproval(wording: Wording, question: Question): HTMLElement {
  const { message, call, schema = {}, answer, decline } = question;
  const isScalar = !!(schema.type ?? schema.enum) && schema.type !== 'object';
  const members: Schema = isScalar ? { '': schema } : isRecord(schema.properties) ? schema.properties : {};
  const verdictKey = schema.type === 'boolean' ? '' : 'approved';
  const asksVerdict = !Object.keys(members).length || verdictKey in members;
  const required = isScalar ? [''] : Array.isArray(schema.required) ? schema.required : [];

  const fields = Object.entries(members).flatMap(([key, member]) => {
    if (key === verdictKey || !isRecord(member)) return [];
    const [control, read] = controlFor(member, required.includes(key));
    const title = member.title ?? member.description ?? key;
    const caption = title ? h('span', '', toText(title)) : wording.text(h('span'), 'approvalAnswerLabel');
    return { key, read, element: h('label', '', caption, control) };
  });

  function reply(approved: boolean): void {
    const values = Object.fromEntries(fields.map(({ key, read }) => [key, read()]));
    if (asksVerdict) values[verdictKey] = approved;
    answer(isScalar ? values[''] : JSON.parse(JSON.stringify(values)));
  }

  const submit = wording.textButton(
    asksVerdict ? 'approvalApproveLabel' : 'approvalSubmitLabel',
    undefined,
    'primary',
  );
  // A refusal would not fit a schema that requires more than the verdict.
  const canRefuse = asksVerdict && required.every((key) => key === verdictKey);
  const refuse = wording.textButton('approvalDeclineLabel', canRefuse ? () => reply(false) : decline);
  const form = part(
    'form',
    'approval',
    message ? set(h('p', '', message), { dir: 'auto' }) : wording.text(h('p'), 'approvalTitleText'),
    call ? summaryOf(call) : '',
    ...fields.map(({ element }) => element),
    h('div', 'actions', set(submit, { type: 'submit' }), refuse),
  );
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    reply(true);
  });
  return form;
}
