import type { SurfaceNode } from '#a2ui';
import { h, set } from '../../dom.js';
import { newId, piece } from '../elements.js';
import type { Basic } from '../types.js';
import { drawIcon } from './icon.js';

const hasButton = ({ type, children }: SurfaceNode): boolean => type === 'Button' || children.some(hasButton);

/** A `<dialog>`, which holds the focus, closes on Escape, and gives the focus back by itself. */
export const Modal: Basic<'Modal'> = (context) => {
  const { stage } = context;
  const opener = set(h('div', 'opener'), { id: newId() });
  const close = set(h('button', 'icon-button', drawIcon('close')), { type: 'button' });
  const body = h('div', 'dialog-body');
  const dialog = piece('dialog', 'dialog', close, body);
  const [trigger, content] = [context.childrenOf(opener, true), context.childrenOf(body, false)];

  // The click is the modal's, so the trigger's own action is not taken.
  opener.addEventListener(
    'click',
    (event) => {
      event.stopPropagation();
      event.preventDefault();
      dialog.showModal();
    },
    true,
  );
  opener.addEventListener('keydown', (event) => {
    if (event.target !== opener || (event.key !== 'Enter' && event.key !== ' ')) return;
    event.preventDefault();
    dialog.showModal();
  });
  close.addEventListener('click', () => dialog.close());
  // Its children fill it, so a click on the dialog itself is one on the backdrop.
  dialog.addEventListener('mousedown', (event) => {
    if (event.target !== dialog) return;
    event.preventDefault();
    dialog.close();
  });
  // A popup chat would close too.
  dialog.addEventListener('keydown', (event) => event.key === 'Escape' && event.stopPropagation());
  dialog.addEventListener('close', () => {
    for (const player of body.querySelectorAll<HTMLMediaElement>('video, audio')) player.pause();
  });

  return {
    element: h('div', 'modal', opener, dialog),
    namesItself: true,
    update({ slots, accessibility }) {
      const { a2uiCloseLabel } = stage.labels;
      const label = accessibility?.label || undefined;
      const isPlain =
        slots.trigger?.type && !hasButton(slots.trigger) && !stage.appComponent(slots.trigger.type);
      trigger.update([slots.trigger]);
      content.update([slots.content]);
      set(opener, { role: isPlain ? 'button' : undefined, tabindex: isPlain ? 0 : undefined });
      set(opener, { 'aria-label': isPlain && !opener.textContent ? label : undefined });
      set(isPlain ? opener : (opener.querySelector('button') ?? h('span')), { 'aria-haspopup': 'dialog' });
      set(close, { 'aria-label': a2uiCloseLabel, title: a2uiCloseLabel });
      set(dialog, { 'aria-label': label, 'aria-labelledby': label ? undefined : opener.id });
    },
    dispose: () => (trigger.dispose(), content.dispose()),
  };
};
