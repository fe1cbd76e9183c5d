import { Part } from '#basics';
import { isEscape } from '../../behaviour/keys.js';
import { h, listen, part, set, show } from '../../dom.js';
import { icon } from '../icons.js';
import type { ViewContext } from './context.js';
import { Slot } from '../../behaviour/outlets.js';

const keyboardPart = /* @__PURE__ */ new Part(
  'the fit to the keyboard',
  () => import('../../behaviour/keyboard.js'),
);

export interface PanelControls {
  readonly header: HTMLElement;
  readonly toggle: HTMLElement;
  update(): void;
}

function focused(): HTMLElement | null {
  let element = document.activeElement;
  while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
  return element === document.body ? null : (element as HTMLElement | null);
}

/** The header, and all that makes a panel a popup or a sidebar. */
export function controlPanel(
  context: ViewContext,
  host: HTMLElement,
  panel: HTMLElement,
  on: { readonly open: () => void; readonly close: () => void },
): PanelControls {
  const { chat, wording, signal } = context;
  const slot = new Slot(context.outlets);
  const newThread = (): void => chat.switchThread();
  const close = (): void => setOpen(false);
  const title = set(part('div', 'title'), { role: 'heading', 'aria-level': 2 });
  const fresh = wording.iconButton('chatNewThreadLabel', 'compose', () => (newThread(), on.open()));
  const dismiss = wording.iconButton('chatToggleCloseLabel', 'close', close);
  const bar = part('div', 'header', wording.text(title, 'modalHeaderTitle'), fresh, dismiss);
  const toggle = wording.iconButton('chatToggleOpenLabel', 'chat', () => setOpen(!isOpen), 'primary toggle');
  let ownState: boolean | undefined;
  let isOpen: boolean | undefined;
  let opener: HTMLElement | null = null;

  const isModal = (): boolean => context.props.mode === 'popup' || context.props.mode === 'sidebar';

  function setOpen(next: boolean): void {
    if (context.props.setModalOpen) return context.props.setModalOpen(next);
    ownState = next;
    update();
  }

  function update(): void {
    const { mode, header, showHeader = true, isModalOpen, defaultOpen = false } = context.props;
    const wasOpen = isOpen;
    ownState ??= defaultOpen;
    isOpen = !isModal() || (isModalOpen ?? ownState);
    const hasMoved = isModal() && wasOpen === !isOpen;
    const hadFocus = hasMoved && (host.matches(':focus-within') || !focused());
    if (hasMoved && isOpen) opener = focused();

    set(host, {
      'data-mode': isModal() ? mode : 'inline',
      'data-open': isModal() && isOpen ? '' : undefined,
    });
    set(show(panel, isOpen), {
      role: isModal() ? 'dialog' : undefined,
      'aria-label': isModal() ? wording.get('modalHeaderTitle') : undefined,
    });
    const props = { title: wording.get('modalHeaderTitle'), newThread, close: isModal() ? close : undefined };
    // Without its header, a panel that covers the toggle could not be closed.
    show(bar, !slot.mount('The header', header, props) && (showHeader || isModal()));
    show(dismiss, isModal());
    set(show(toggle, isModal()), { 'aria-expanded': isOpen });
    wording.name(toggle, isOpen ? 'chatToggleCloseLabel' : 'chatToggleOpenLabel');
    if (wasOpen !== isOpen) toggle.replaceChildren(icon(isOpen ? 'close' : 'chat'));

    if (!hasMoved) return;
    if (isOpen) return on.open();
    on.close();
    if (hadFocus) (opener?.isConnected ? opener : toggle).focus();
  }

  // Last of all, so that the app's own components may use the key first.
  function closeOnEscape(event: KeyboardEvent): void {
    if (!isEscape(event) || !isModal() || !isOpen) return;
    event.preventDefault();
    close();
  }

  listen(host, 'keydown', closeOnEscape, signal);
  if (navigator.maxTouchPoints) keyboardPart.use(({ avoidKeyboard }) => avoidKeyboard(panel, signal));
  signal.addEventListener('abort', () => slot.dispose());
  return { header: h('div', '', bar, slot.element), toggle, update };
}
