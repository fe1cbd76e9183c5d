import type { ChatMessage, ConnectionStatus, Run, Thread } from 'heddle';

/** How a demo's chat presents itself. */
export interface Assistant {
  readonly agentId: string;
  readonly greeting: string;
  readonly introduction: string;
  readonly placeholder: string;
  /** The name of the app's panel beside the chat. */
  readonly panel: string;
  readonly system?: string;
}

/** A narrow screen shows one of these at a time. */
export const PANES = ['Threads', 'Chat', 'Panel'] as const;
export type Pane = (typeof PANES)[number];

export const THREADS_PER_PAGE = 10;

export const CONNECTION_LABELS: Record<ConnectionStatus, string> = {
  idle: 'Not connected',
  connecting: 'Connecting…',
  connected: 'Connected',
  reconnecting: 'Reconnecting…',
};

export const nameOf = ({ name }: Thread): string => name ?? 'New conversation';

export const textOf = ({ content }: ChatMessage<unknown>): string =>
  typeof content === 'string' ? content : '';

/** Tool results show in their calls' cards. */
export const isShown = ({ role }: ChatMessage<unknown>): boolean => role === 'user' || role === 'assistant';

export const endsTurn = (shown: readonly ChatMessage<unknown>[], index: number): boolean =>
  shown[index + 1]?.role !== 'assistant';

/** Why the chat offers a retry, if it does. */
export function setbackOf(error: Error | undefined, run: Run | undefined): string | undefined {
  return error?.message ?? (run?.status === 'cancelled' ? 'You stopped this answer.' : undefined);
}

/** Enter submits a text area's form, unless it makes a new line or confirms an IME candidate. */
export function submitOnEnter(event: KeyboardEvent): void {
  if (event.key !== 'Enter' || event.shiftKey || event.isComposing || event.keyCode === 229) return;
  event.preventDefault();
  (event.target as HTMLTextAreaElement).form?.requestSubmit();
}

/** Takes a form's one field, in place of the browser's own submission. */
export function takeText(event: Pick<Event, 'target' | 'preventDefault'>): string {
  event.preventDefault();
  return String(new FormData(event.target as HTMLFormElement).get('text')).trim();
}

/** Whether a change to a thread went through. The list shows why not, as its `error`. */
export const succeeds = (change: Promise<void>): Promise<boolean> =>
  change.then(
    () => true,
    () => false,
  );
