import type { Labels } from 'heddle';
import { OPEN_UI_ACTIVITY, OPEN_UI_TOOL, own, type ChatSession } from '#core';
import { mountGeneratedUi } from '../sandbox/generated-ui.js';
import { h, part, show } from '../view/dom.js';
import type { Row, ViewContext } from './context.js';
import type { ActivityMessage } from './options.js';
import { Slot } from './outlets.js';

/** One activity message, as a card of Heddle's own draws it. */
export interface MountedActivity {
  /** Called with the first message, with each change to it, and when the chat's status or the labels change. */
  update(message: ActivityMessage, labels: Labels): void;
  /** Called when the message leaves the screen. */
  dispose(): void;
}

export interface ActivityCard {
  /** The tool whose calls the card stands for. They get no built-in tool card beside it. */
  readonly tool?: string;
  /** `host` is an empty block in the view's shadow root. It is never moved, so a frame in it never reloads. */
  readonly mount: (host: HTMLElement, chat: ChatSession) => MountedActivity;
}

/** The activities that the view draws by itself, by `activityType`. An app's `activityView` comes first. */
const ACTIVITY_CARDS: Readonly<Record<string, ActivityCard>> = {
  [OPEN_UI_ACTIVITY]: { tool: OPEN_UI_TOOL, mount: mountGeneratedUi },
};

export const hasActivityCard = (toolName: string): boolean =>
  Object.values(ACTIVITY_CARDS).some(({ tool }) => tool === toolName);

export function createActivityRow(context: ViewContext): Row<ActivityMessage> {
  const slot = new Slot(context.outlets);
  const element = part('div', 'message activity', slot.element);
  let shown: (MountedActivity & { readonly card: ActivityCard; readonly host: HTMLElement }) | undefined;

  function use(card: ActivityCard | undefined): void {
    if (card === shown?.card) return;
    shown?.dispose();
    shown?.host.remove();
    shown = undefined;
    if (!card) return;
    const host = element.appendChild(h('div'));
    const mounted = card.mount(host, context.chat);
    shown = { card, host, update: mounted.update.bind(mounted), dispose: mounted.dispose.bind(mounted) };
  }

  return {
    element,
    update(message) {
      const { activityType: type, content } = message;
      const view = own(context.props.activityView ?? {}, type);
      const isApps = slot.mount(`The view of the activity ${type}`, view, { message, content });
      use(isApps ? undefined : (own(ACTIVITY_CARDS, type) as ActivityCard | undefined));
      shown?.update(message, context.wording.labels);
      show(element, isApps || shown);
    },
    dispose() {
      slot.dispose();
      use(undefined);
    },
  };
}
