import { createContext, createElement, memo, useContext, useMemo, type ReactNode } from 'react';
import type { UiElement, UiNode } from 'heddle';
import { reuse } from '#basics';
import { placeOf, type UiTree, type Views } from '#binding';
import { Boundary } from './boundary.js';
import type { View } from './components.js';

/** Children read their nodes from here, past their parent, so that a token in a child leaves the parent be. */
const Siblings = /* @__PURE__ */ createContext<readonly UiNode[]>([]);

const slotsFor = (nodes: readonly UiNode[], views: Views<View>): ReactNode[] =>
  nodes.map(({ key }, index) => <Slot key={key} index={index} views={views} />);

function Slot({ index, views }: { readonly index: number; readonly views: Views<View> }): ReactNode {
  const node = useContext(Siblings)[index];
  return node?.kind === 'component' ? <Drawn node={node} views={views} /> : node?.text;
}

const Drawn = /* @__PURE__ */ memo(function Drawn({ node, views }: { node: UiElement; views: Views<View> }) {
  const definition = views.get(node.name);
  const view = node.ready ? definition?.component : definition?.fallback;
  const text =
    definition?.children === 'text'
      ? node.children.map((child) => (child.kind === 'text' ? child.text : '')).join('')
      : undefined;
  const element = useMemo(() => {
    const children = text ?? (node.children.length ? slotsFor(node.children, views) : undefined);
    return view && createElement(view, node.props, children);
  }, [view, views, node.props, text ?? node.children.map(({ key }) => key).join()]);
  return (
    <Siblings.Provider value={node.children}>
      <Boundary name={node.name} warn={views.warn} fallback={node.ready ? definition?.fallback : undefined}>
        {element}
      </Boundary>
    </Siblings.Provider>
  );
});

const GROUP_SIZE = 32;

const Group = /* @__PURE__ */ memo(
  function Group({ nodes, views }: UiTree<View>): ReactNode {
    return nodes.map((node) =>
      node.kind === 'text' ? node.text : <Drawn key={node.key} node={node} views={views} />,
    );
  },
  (before, next) => before.views === next.views && reuse(before.nodes, next.nodes) === before.nodes,
);

/**
 * The top has no parent to pass by, and a context here would have React search the whole tree for each token.
 * React also visits every sibling of what has changed, so the nodes go in groups. A node that changed groups would
 * be mounted anew.
 */
export function Tree({ nodes, views }: UiTree<View>): ReactNode {
  const groups: UiNode[][] = [];
  for (const node of nodes) (groups[Math.floor(placeOf(node) / GROUP_SIZE)] ??= []).push(node);
  return groups.map((group, index) => <Group key={index} nodes={group} views={views} />);
}
