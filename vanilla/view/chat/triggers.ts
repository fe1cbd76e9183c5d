import type { ComposerState } from '../../behaviour/composer.js';
import { Triggers, type MenuOption } from '../../behaviour/triggers.js';
import { changes, h, part, set, show } from '../../dom.js';
import type { ViewContext } from './context.js';

export { default as STYLES } from './triggers.css?raw';

/** Gives a text box the menu of mentions and commands, which opens above `box`. */
export function attachTriggers(
  { wording, signal }: ViewContext,
  composer: ComposerState,
  input: HTMLTextAreaElement,
  box: HTMLElement,
): HTMLElement {
  const triggers = new Triggers(composer);
  const menu = wording.name(
    set(part('div', 'composer-menu'), { id: triggers.id, role: 'listbox' }),
    'chatSuggestionsLabel',
  );
  const optionsChanged = changes();

  function drawOption(option: MenuOption, index: number): HTMLElement {
    const { kind, name, description = '', id } = option;
    const element = part(
      'div',
      'composer-option',
      h('bdi', '', (kind === 'mention' ? '@' : '/') + name),
      ' ',
      h('small', '', description),
    );
    element.addEventListener('pointermove', () => triggers.activate(index));
    element.addEventListener('click', () => triggers.choose(option));
    return set(element, { id, role: 'option' });
  }

  triggers.connect(input, signal);
  triggers.menu$.subscribe(({ options, active }) => {
    if (optionsChanged(options)) show(menu, options.length).replaceChildren(...options.map(drawOption));
    [...menu.children].forEach((element, index) => set(element, { 'aria-selected': index === active }));
  });
  // The focus stays in the text box.
  menu.addEventListener('mousedown', (event) => event.preventDefault());
  return box.appendChild(menu);
}
