import type { SurfaceNode } from '#a2ui';
import { h, Keyed, set, type Widget } from '../../dom.js';
import { piece } from '../elements.js';
import type { Basic, Children } from '../types.js';

/** Words give way by breaking their lines, and these stand beside them as a mark does. */
const SLIGHT = ['Text', 'Icon', 'Image', 'Divider', 'CheckBox'];
/** With more children than this, a row is a table's or a list of tags. */
const FEW = 3;

/** Whether what does not fit in a narrow chat goes on to another line. */
function wraps(nodes: readonly SurfaceNode[]): boolean {
  const loose = nodes.filter(({ weight }) => !weight);
  return (
    loose.length > FEW + 1 ||
    loose.filter(({ type = 'Text' }) => !SLIGHT.includes(type)).length > 1 ||
    nodes.every(({ type }) => type === 'CheckBox')
  );
}

export const Row: Basic<'Row'> = (context) => {
  const element = piece('div', 'row');
  const children = context.childrenOf(element);
  return {
    element,
    update({ props: { justify, align }, children: nodes }) {
      set(element, { 'data-justify': justify, 'data-align': align });
      const cells = nodes.filter(({ weight }) => weight).length;
      element.toggleAttribute('data-wraps', wraps(nodes));
      // A table scrolls before its cells get narrow.
      element.style.minWidth = element.toggleAttribute('data-table', cells > FEW) ? `${cells * 7.5}em` : '';
      children.update(nodes);
    },
    dispose: children.dispose,
  };
};

export const Column: Basic<'Column'> = (context) => {
  const element = piece('div', 'column');
  const children = context.childrenOf(element);
  return {
    element,
    update({ props: { justify, align }, children: nodes }) {
      set(element, { 'data-justify': justify, 'data-align': align });
      children.update(nodes);
    },
    dispose: children.dispose,
  };
};

export const List: Basic<'List'> = (context) => {
  // Safari takes a list with no markers for no list, unless it has the role.
  const element = set(piece('ul', 'list'), { role: 'list' });
  const items = new Keyed<Widget & Children>(element);
  function createItem(): Widget & Children {
    const item = h('li');
    return { element: item, ...context.childrenOf(item) };
  }
  return {
    element,
    update({ props: { direction, align }, children }) {
      // The keyboard can reach one that scrolls.
      const tabindex = direction === 'horizontal' && !context.isInButton ? 0 : undefined;
      set(element, { 'data-direction': direction, 'data-align': align, tabindex });
      items.update(
        children.filter(({ type, problem }) => type ?? problem),
        ({ key }) => key,
        (node, item = createItem()) => (item.update([node]), item),
      );
    },
    dispose: () => items.dispose(),
  };
};

export const Card: Basic<'Card'> = (context) => {
  const element = piece('div', 'card');
  const children = context.childrenOf(element);
  return { element, update: (node) => children.update(node.children), dispose: children.dispose };
};

export const Divider: Basic<'Divider'> = () => {
  const element = piece('hr', 'divider');
  return { element, update: ({ props }) => set(element, { 'aria-orientation': props.axis }) };
};
