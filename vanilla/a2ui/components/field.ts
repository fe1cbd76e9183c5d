import type { SurfaceNode } from '#a2ui';
import { h, set, show, write } from '../../dom.js';
import { newId, piece } from '../elements.js';
import type { Stage } from '../types.js';

type FieldNode = SurfaceNode<{ readonly label: string; readonly value: unknown }>;

const isBlank = (value: unknown): boolean => !value || (Array.isArray(value) && !value.length);

/** What every input has: a label, and the messages of its checks, tied to it. */
export class Field {
  readonly element = piece('div', 'field');
  readonly label: HTMLElement;
  readonly error = set(piece('p', 'error'), { id: newId(), dir: 'auto', 'aria-live': 'polite' });
  #node?: FieldNode;
  /** A form does not open with complaints about fields that the user has not come to. */
  #isTouched = false;

  /** @param control An input, or a group of them. */
  constructor(
    private readonly stage: Stage,
    public control: HTMLElement,
  ) {
    this.label = set(h(control.localName === 'div' ? 'span' : 'label', 'label'), {
      id: newId(),
      dir: 'auto',
    });
    this.element.append(this.label, control, this.error);
    this.element.addEventListener('focusout', ({ relatedTarget: next }) => {
      // A message that pushed a button away from under the pointer would cost the user a click.
      if (next instanceof Element && (this.element.contains(next) || next.matches(':hover'))) return;
      this.#touch();
    });
  }

  enter(value: unknown): void {
    this.stage.enter(this.#node!, 'value', value);
    this.#touch();
  }

  update(node: FieldNode): void {
    const { control, label, error } = this;
    const { props, accessibility, errors } = (this.#node = node);
    const { a2uiInvalidText, a2uiValueLabel } = this.stage.labels;
    const failed = this.#isTouched || !isBlank(props.value) ? errors : [];
    const name = accessibility?.label || (props.label ? undefined : a2uiValueLabel);
    const isGroup = label.localName === 'span';
    control.id ||= newId();
    write(show(set(label, { for: isGroup ? undefined : control.id }), props.label), props.label);
    write(error, [...new Set(failed.map((message) => message || a2uiInvalidText))].join('\n'));
    this.element.toggleAttribute('data-invalid', failed.length > 0);
    set(control, {
      'aria-label': name,
      'aria-labelledby': isGroup && !name ? label.id : undefined,
      'aria-description': accessibility?.description || undefined,
      'aria-invalid': (failed.length > 0 && control.role !== 'group') || undefined,
      'aria-describedby': failed.length ? error.id : undefined,
    });
  }

  #touch(): void {
    if (this.#isTouched) return;
    this.#isTouched = true;
    this.update(this.#node!);
  }
}
