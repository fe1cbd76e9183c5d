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

/** About what a character takes, and the most that a table may, in em. */
const [CHARACTER_WIDTH, WIDEST_TABLE] = [0.6, 60];

/** A row of many weighted cells is a table's. It needs this many em to break no word, and scrolls in less. */
function tableWidth(nodes: readonly SurfaceNode[]): number {
  const cells = nodes.filter(({ weight = 0 }) => weight > 0);
  if (cells.length <= FEW) return 0;
  const total = cells.reduce((sum, { weight }) => sum + weight!, 0);
  const widths = cells.map(({ props: { text }, weight }) => {
    const longest = `${text ?? ''}`.split(' ').reduce((most, word) => Math.max(most, word.length), 0);
    return (longest * CHARACTER_WIDTH * total) / weight!;
  });
  return Math.min(Math.max(...widths) + cells.length, WIDEST_TABLE);
}

export const Row: Basic<'Row'> = (context) => {
  const element = piece('div', 'row');
  const children = context.childrenOf(element);
  return {
    element,
    update({ props: { justify, align }, children: nodes }) {
      set(element, { 'data-justify': justify, 'data-align': align });
      const width = tableWidth(nodes);
      element.toggleAttribute('data-wraps', wraps(nodes));
      element.style.minWidth = element.toggleAttribute('data-table', width > 0) ? `${width}em` : '';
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
  return {
    element,
    update(node) {
      children.update(node.children);
      set(element, {
        tabindex: element.querySelector('[data-table]') && !context.isInButton ? 0 : undefined,
      });
    },
    dispose: children.dispose,
  };
};

export const Divider: Basic<'Divider'> = () => {
  const element = piece('hr', 'divider');
  return { element, update: ({ props }) => set(element, { 'aria-orientation': props.axis }) };
};
