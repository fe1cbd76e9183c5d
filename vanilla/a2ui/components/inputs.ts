import { formatDate, parseDate } from '#a2ui';
import { changes, h, set, write } from '../../dom.js';
import { piece } from '../elements.js';
import type { Basic } from '../types.js';
import { Field } from './field.js';

type TextBox = HTMLInputElement | HTMLTextAreaElement;

/** Writing the value that a box has would move its caret, or drop what is half typed. */
function fill(box: TextBox, value: string): void {
  if (box.value !== value) box.value = value;
}

const TEXT_TYPES = { shortText: 'text', number: 'number', obscured: 'password', longText: undefined };

export const TextField: Basic<'TextField'> = ({ stage }) => {
  let box: TextBox = piece('input', 'input');
  const field = new Field(stage, box);
  field.element.addEventListener('input', () => field.enter(box.value));
  return {
    element: field.element,
    namesItself: true,
    update(node) {
      const { variant, value, placeholder } = node.props;
      const tag = variant === 'longText' ? 'textarea' : 'input';
      if (box.localName !== tag) box.replaceWith((field.control = box = piece(tag, 'input')));
      set(box, {
        type: TEXT_TYPES[variant],
        step: variant === 'number' ? 'any' : undefined,
        placeholder: placeholder || undefined,
        dir: value ? 'auto' : undefined,
        // The agent gets what is in the field, so the browser must not fill in the password to this site.
        autocomplete: variant === 'obscured' ? 'new-password' : undefined,
      });
      fill(box, value);
      field.update(node);
    },
  };
};

export const CheckBox: Basic<'CheckBox'> = ({ stage }) => {
  const box = set(h('input'), { type: 'checkbox' });
  const field = new Field(stage, box);
  field.element.classList.add('check');
  field.element.prepend(box);
  box.addEventListener('change', () => field.enter(box.checked));
  return {
    element: field.element,
    namesItself: true,
    update(node) {
      box.checked = node.props.value;
      field.update(node);
    },
  };
};

export const Slider: Basic<'Slider'> = ({ stage }) => {
  const range = set(h('input'), { type: 'range' });
  const field = new Field(stage, range);
  const amount = set(h('span', 'amount'), { 'aria-hidden': true });
  /** Once it has been between whole numbers, it may go there again. */
  let isWhole = true;
  field.element.classList.add('slider');
  range.after(amount);
  range.addEventListener('input', () => field.enter(range.valueAsNumber));
  return {
    element: field.element,
    namesItself: true,
    update(node) {
      const { min = 0, max = 100, value = min, steps } = node.props;
      isWhole &&= max - min > 1 && [min, max, value].every(Number.isInteger);
      const step = steps && steps >= 1 ? (max - min) / steps : isWhole ? 1 : (max - min) / 100;
      // A step that is rounded up would stop short of the end.
      set(range, { min, max, step: step > 0 ? Math.floor(step * 1e12 + 1e-3) / 1e12 : 'any' });
      fill(range, `${value}`);
      write(amount, `${Number(value.toFixed(2))}`);
      field.update(node);
    },
  };
};

const PATTERNS = { date: 'yyyy-MM-dd', time: 'HH:mm', 'datetime-local': "yyyy-MM-dd'T'HH:mm" };

/** The browser's picker is in local time. A moment goes to the data with the user's offset from UTC. */
export const DateTimeInput: Basic<'DateTimeInput'> = ({ stage }) => {
  const box = piece('input', 'input');
  const field = new Field(stage, box);
  const hasChanged = changes();
  box.addEventListener('input', () => {
    const moment = box.type === 'datetime-local' && parseDate(box.value);
    const value = moment ? formatDate(moment, "yyyy-MM-dd'T'HH:mm:ssXXX") : box.value;
    hasChanged(value, box.type);
    field.enter(value);
  });
  return {
    element: field.element,
    namesItself: true,
    update(node) {
      const { value, min, max, enableDate, enableTime } = node.props;
      const type = enableDate === enableTime ? 'datetime-local' : enableDate ? 'date' : 'time';
      function local(iso: string): string | undefined {
        // A day is the one that is written, in whichever zone.
        const date = parseDate(type === 'date' ? iso.slice(0, 10) : iso);
        return date && formatDate(date, PATTERNS[type]);
      }
      set(box, { type, min: local(min), max: local(max) });
      if (hasChanged(value, type)) fill(box, local(value) ?? '');
      field.update(node);
    },
  };
};
