import type { BasicProps } from '#a2ui';
import { h, Keyed, set, show, write, type Widget } from '../../dom.js';
import { newId, piece } from '../elements.js';
import type { Basic } from '../types.js';
import { Field } from './field.js';

interface Option extends Widget {
  readonly box: HTMLInputElement;
  readonly words: HTMLElement;
}

/** Real radio buttons and checkboxes, also under the look of chips, so that the keys work as everywhere. */
export const ChoicePicker: Basic<'ChoicePicker'> = ({ stage }) => {
  const name = newId();
  const group = h('div', 'options');
  const options = new Keyed<Option>(group);
  const filter = set(piece('input', 'input'), { type: 'search' });
  const field = new Field(stage, group);
  let props: BasicProps<'ChoicePicker'>;
  group.before(filter);

  function createOption(value: string): Option {
    const [box, words] = [set(h('input'), { name }), h('bdi')];
    box.addEventListener('change', () => {
      const others = box.type === 'radio' ? [] : props.value.filter((each) => each !== value);
      field.enter(box.checked ? [...others, value] : others);
    });
    return { element: h('label', 'option', box, words), box, words };
  }

  function draw(): void {
    const wanted = props.filterable ? filter.value.trim().toLowerCase() : '';
    const chosen = new Set(props.value);
    options.update(
      props.options,
      ({ value }) => value,
      ({ label, value }, option = createOption(value)) => {
        set(option.box, { type: props.variant === 'multipleSelection' ? 'checkbox' : 'radio' });
        option.box.checked = chosen.has(value);
        write(option.words, label);
        show(option.element, label.toLowerCase().includes(wanted));
        return option;
      },
    );
  }
  filter.addEventListener('input', draw);

  return {
    element: field.element,
    namesItself: true,
    update(node) {
      const { a2uiFilterLabel } = stage.labels;
      ({ props } = node);
      set(show(filter, props.filterable), { 'aria-label': a2uiFilterLabel, placeholder: a2uiFilterLabel });
      set(group, {
        role: props.variant === 'multipleSelection' ? 'group' : 'radiogroup',
        'data-style': props.displayStyle,
      });
      draw();
      field.update(node);
    },
  };
};
