// The activities that Heddle draws by itself. The code for each is loaded when the first of its type comes.
import type { Chat, ChatMessage, Labels } from 'heddle';
import { own, Part, partsChanged$ } from '#basics';
import { DEFAULT_LABELS, type ChatSession } from '#binding';
import type { AppSlots } from '../a2ui/types.js';
import { write } from '../dom.js';
import type { MarkdownOptions } from '../markdown/options.js';

/** An activity on the page. */
export interface MountedActivity {
  /** Shows the latest version of the message. Call it whenever that changes. */
  update(message: ChatMessage, labels?: Labels, markdown?: MarkdownOptions): void;
  /** Removes what was drawn, and ends all that it has going on. */
  readonly dispose: () => void;
}

/** Takes over an empty element, for the versions of one message. */
type Mount = (element: HTMLElement, chat: ChatSession, slots?: AppSlots) => MountedActivity;

const sandboxPart = /* @__PURE__ */ new Part<Mount>(
  'the sandbox',
  async () => (await import('../frames/generated-ui.js')).mountGeneratedUi,
);

/** By `activityType`. */
const VIEWS: Readonly<Record<string, Part<Mount>>> = {
  'open-generative-ui': sandboxPart,
  'a2ui-surface': /* @__PURE__ */ new Part<Mount>(
    'the view of A2UI surfaces',
    async () => (await import('../a2ui/a2ui.js')).mountA2ui,
  ),
  'mcp-apps': /* @__PURE__ */ new Part<Mount>(
    'the view of MCP Apps',
    async () => (await import('../mcp-apps/mcp-app.js')).mountMcpApp,
  ),
};

const partOf = (message: ChatMessage<unknown>): Part<Mount> | undefined =>
  message.role === 'activity' ? (own(VIEWS, message.activityType) as Part<Mount>) : undefined;

export const hasBuiltInView = (message: ChatMessage<unknown>): boolean => !!partOf(message);

/** Until the code is here, a line of text shows. */
function mountWhenLoaded(
  part: Part<Mount>,
  element: HTMLElement,
  chat: ChatSession,
  slots?: AppSlots,
): MountedActivity {
  const note = document.createTextNode('');
  let view: MountedActivity | undefined;
  let latest: Parameters<MountedActivity['update']> | undefined;

  const update: MountedActivity['update'] = (message, labels = DEFAULT_LABELS, markdown) => {
    const mount = !view && part.want();
    if (mount) {
      note.remove();
      view = mount(element, chat, slots);
    }
    if (view) return view.update(message, labels, markdown);
    latest = [message, labels, markdown];
    write(note, part.hasFailed ? labels.generatedUiLibraryText : labels.generatedUiPlaceholderText);
    element.append(note);
  };

  const watching = partsChanged$.subscribe(() => !view && latest && update(...latest));
  return {
    update,
    dispose() {
      watching.unsubscribe();
      note.remove();
      view?.dispose();
    },
  };
}

/** Like `mountGeneratedUi`, for those who should not carry the sandbox. */
export const mountLazyGeneratedUi = (element: HTMLElement, chat: Chat): MountedActivity =>
  mountWhenLoaded(sandboxPart, element, chat as ChatSession);

/**
 * Draws an MCP App, an A2UI surface or a generated interface in `element`, for a chat that is built by hand. For any
 * other message it draws nothing.
 *
 * @example
 * const view = mountActivity(element, chat);
 * view.update(chat.snapshot.messages.findLast(({ role }) => role === 'activity')!);
 */
export const mountActivity = (element: HTMLElement, chat: Chat): MountedActivity =>
  mountActivityWith(element, chat);

/** @param slots Where a binding draws the app's own components. */
export function mountActivityWith(element: HTMLElement, chat: Chat, slots?: AppSlots): MountedActivity {
  let part: Part<Mount> | undefined;
  let view: MountedActivity | undefined;

  function use(wanted?: Part<Mount>): void {
    if (wanted === part) return;
    view?.dispose();
    part = wanted;
    view = part && mountWhenLoaded(part, element, chat as ChatSession, slots);
  }

  return {
    update(message, labels, markdown) {
      use(partOf(message));
      view?.update(message, labels, markdown);
    },
    dispose: () => use(undefined),
  };
}
