import type { SurfaceNode } from '#a2ui';
import { h, set, show, write } from '../../dom.js';
import { newId, piece } from '../elements.js';
import type { Basic } from '../types.js';

/** For a button that holds only an icon: `skipNext` is said as "skip next". */
function iconName({ children: [child] }: SurfaceNode<unknown>): string | undefined {
  const name = child?.type === 'Icon' && !child.accessibility?.label && child.props.name;
  return typeof name === 'string'
    ? name.replace(/[A-Z]/g, ' $&').replaceAll('_', ' ').toLowerCase()
    : undefined;
}

export const Button: Basic<'Button'> = (context) => {
  const { stage } = context;
  const button = set(piece('button', 'button'), { type: 'button' });
  const reason = set(h('p', 'note'), { id: newId(), dir: 'auto' });
  const children = context.childrenOf(button, true);
  let latest: SurfaceNode<unknown>;
  let waiting = 0;
  button.classList.add('button');

  button.addEventListener('click', async ({ detail }) => {
    // A double click means one order, not two.
    if (detail > 1 && waiting) return;
    button.toggleAttribute('data-waiting', ++waiting > 0);
    await stage.act(latest);
    button.toggleAttribute('data-waiting', --waiting > 0);
  });

  return {
    element: h('div', 'action', button, reason),
    namesItself: true,
    update(node) {
      const { props, errors, accessibility } = node;
      latest = node;
      children.update(node.children);
      button.disabled = errors.length > 0;
      button.classList.toggle('primary', props.variant === 'primary');
      write(show(reason, errors[0]), errors[0] ?? '');
      set(button, {
        'data-variant': props.variant,
        'aria-label': accessibility?.label || iconName(node) || undefined,
        'aria-description': accessibility?.description || undefined,
        'aria-describedby': errors[0] ? reason.id : undefined,
      });
    },
    dispose: children.dispose,
  };
};
