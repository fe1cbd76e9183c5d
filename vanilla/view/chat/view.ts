import { partsChanged$ } from '#basics';
import { cardsOf, DEFAULT_LABELS, type ChatSession, type ClientInternals } from '#binding';
import { connectGeneratedUi } from '../../frames/offer.js';
import { markdownPart } from '../../markdown/lazy.js';
import BASE_STYLES from '../../styles/base.css?raw';
import COMPOSER_STYLES from './composer.css?raw';
import PANEL_STYLES from './panel.css?raw';
import CONVERSATION_STYLES from './conversation.css?raw';
import { adopt, changes, h, part, set, shadowOf } from '../../dom.js';
import { Wording } from '../wording.js';
import { createAnnouncer } from '../../behaviour/announcer.js';
import { joinDialog } from '../../behaviour/dialogs.js';
import { rescueFocus } from '../../behaviour/focus.js';
import { createComposer, menuPart, triggersPart, voicePart } from './composer.js';
import type { ChatViewProps, ViewContext } from './context.js';
import { createConversation } from './conversation.js';
import { filesPart } from './files-part.js';
import { controlPanel } from './panel.js';
import type { Outlets } from '../../behaviour/outlets.js';
import { isTouchScreen } from '../../behaviour/keys.js';
import { createSpeaker } from '../../behaviour/speaker.js';

/** The parts that bring styles of their own. */
const STYLED_PARTS = [filesPart, menuPart, triggersPart, voicePart];

export interface MountedView<Props> {
  update(props: Props): void;
  dispose(): void;
}

/**
 * Draws a chat in a shadow root of `host`. It follows the chat by itself, and needs `update` only for new props.
 * Whatever the app draws is published in `outlets`, for the binding to put among the host's children.
 */
export function mountChatWith<View>(
  rows: ViewContext['rows'],
  host: HTMLElement,
  chat: ChatSession,
  outlets: Outlets<View>,
  props: ChatViewProps,
): MountedView<ChatViewProps> {
  const shadow = shadowOf(host, []);
  // By the time of the first reply it is there.
  markdownPart.want();
  const life = new AbortController();
  const { signal } = life;
  const wording = new Wording(shadow);
  const speaker = createSpeaker(host, () => draw(true), signal);
  const context: ViewContext = {
    chat,
    outlets: outlets as Outlets,
    wording,
    speaker,
    rows,
    signal,
    props,
  };
  wording.use(props.labels ?? DEFAULT_LABELS);

  const panel = part('div', 'panel');
  const conversation = createConversation(context);
  const composer = createComposer(context, panel);
  const announcer = createAnnouncer(
    (key) => wording.get(key),
    (id) => conversation.list.textOf(id),
    signal,
  );
  const controls = controlPanel(context, host, panel, {
    open: focus,
    close: () => (composer.rest(), speaker.stop()),
  });
  const notice = set(h('div', 'notices'), { role: 'status' });
  const dropHint = wording.text(h('div', 'drop-hint'), 'chatInputDropText');
  panel.append(controls.header, notice, conversation.scroller.element, composer.element, dropHint);
  const root = h('div', 'root themed', panel, controls.toggle, announcer.element);
  shadow.append(root);
  let stopReading: (() => void) | undefined;
  const [statusChanged, threadChanged, stylesChanged] = [changes(), changes(), changes()];

  /** On a touch screen, focus in the text box would raise a keyboard over the conversation. */
  function focus(): void {
    if (isTouchScreen() || !composer.focus()) conversation.scroller.viewport.focus({ preventScroll: true });
  }

  function draw(isStale = false): void {
    const { snapshot } = chat;
    if (stylesChanged(rows(), ...STYLED_PARTS.map(({ module }) => module)))
      adopt(shadow, [
        BASE_STYLES,
        PANEL_STYLES,
        CONVERSATION_STYLES,
        ...(rows()?.styles ?? []),
        COMPOSER_STYLES,
        ...STYLED_PARTS.flatMap(({ module }) => module?.STYLES ?? []),
      ]);
    if (threadChanged(snapshot.threadId)) {
      conversation.scroller.follow();
      composer.clearProblems();
    }
    const hasNewStatus = statusChanged(snapshot.status);
    if (hasNewStatus) keepFocus();
    conversation.update(snapshot, isStale);
    announcer.update(snapshot);
    if (hasNewStatus || isStale) composer.update(snapshot.status);
  }

  function update(next: ChatViewProps): void {
    context.props = next;
    stopReading?.();
    // The app's own component for a user's message expects its files in it.
    stopReading = chat.addReader(next.messageView?.userMessage ? 'app' : 'view');
    wording.use(next.labels ?? DEFAULT_LABELS);
    set(root, { 'data-theme': next.theme });
    draw(true);
    controls.update();
  }

  const keepFocus = (): void => rescueFocus(root, () => panel.hidden || focus());
  panel.addEventListener('click', keepFocus, true);
  panel.addEventListener('keydown', ({ key }) => key === 'Enter' && keepFocus(), true);
  // A page's shortcuts see the host as the target, and would take typing in the chat for theirs.
  panel.addEventListener('keydown', (event) => {
    const isTyping = event.key?.length === 1 && !event.ctrlKey && !event.metaKey;
    const target = event.target as Element;
    if (isTyping && shadow.contains(target) && target.matches('textarea, input')) event.stopPropagation();
  });

  joinDialog(host, signal);
  host.focus = composer.focus;
  update(props);
  const subscription = chat.snapshot$.subscribe(() => draw());
  subscription.add(() => stopReading?.());
  subscription.add(connectGeneratedUi(chat));
  subscription.add(partsChanged$.subscribe(() => draw(true)));
  subscription.add(cardsOf(chat.home).snapshot$.subscribe(() => draw(true)));
  subscription.add(
    (chat.home as ClientInternals).connection$.subscribe((status) =>
      notice.replaceChildren(
        status === 'reconnecting' ? wording.text(part('p', 'notice'), 'chatReconnectingText') : '',
      ),
    ),
  );

  return {
    update,
    dispose() {
      subscription.unsubscribe();
      life.abort();
      shadow.replaceChildren();
    },
  };
}
