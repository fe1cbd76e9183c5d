import type { BasicProps, SurfaceNode } from '#a2ui';
import { arrange, h, set, show, write } from '../../dom.js';
import { newId, piece } from '../elements.js';
import type { Basic, Children } from '../types.js';

interface Tab {
  readonly button: HTMLButtonElement;
  readonly panel: HTMLElement;
  readonly content: Children;
}

/** Every panel stays drawn, so that each keeps its state. */
export const Tabs: Basic<'Tabs'> = (context) => {
  const list = set(h('div', 'tab-list'), { role: 'tablist' });
  const element = piece('div', 'tabs', list);
  const tabs: Tab[] = [];
  let chosen = 0;

  function choose(index: number): void {
    chosen = index;
    const open = Math.min(chosen, tabs.length - 1);
    tabs.forEach(({ button, panel }, each) => {
      set(button, { 'aria-selected': each === open, tabindex: each === open ? 0 : -1 });
      show(panel, each === open);
    });
  }

  function createTab(index: number): Tab {
    const [id, panelId] = [newId(), newId()];
    const button = set(piece('button', 'tab'), { type: 'button', role: 'tab', id, 'aria-controls': panelId });
    const panel = set(h('div', 'tab-panel'), {
      role: 'tabpanel',
      id: panelId,
      'aria-labelledby': id,
      tabindex: 0,
    });
    button.addEventListener('click', () => choose(index));
    return { button, panel, content: context.childrenOf(panel) };
  }

  list.addEventListener('keydown', (event) => {
    const at = tabs.findIndex(({ button }) => button === event.target);
    const ahead = getComputedStyle(list).direction === 'rtl' ? -1 : 1;
    const to = { ArrowRight: at + ahead, ArrowLeft: at - ahead, Home: 0, End: -1 }[event.key];
    if (to === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    choose((to + tabs.length) % tabs.length);
    tabs[chosen]!.button.focus();
  });

  function update({ props, children, accessibility }: SurfaceNode<BasicProps<'Tabs'>>): void {
    for (const { content } of tabs.splice(children.length)) content.dispose();
    children.forEach((node, index) => {
      const { button, content } = (tabs[index] ??= createTab(index));
      write(button, props.tabs[index]?.title || `${index + 1}`);
      content.update([node]);
    });
    set(list, {
      'aria-label': accessibility?.label || undefined,
      'aria-description': accessibility?.description || undefined,
    });
    arrange(
      show(list, tabs.length),
      tabs.map(({ button }) => button),
    );
    arrange(element, [list, ...tabs.map(({ panel }) => panel)]);
    choose(chosen);
  }

  return {
    element,
    namesItself: true,
    update,
    dispose: () => tabs.forEach(({ content }) => content.dispose()),
  };
};
