import type { ConnectionStatus } from 'heddle';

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

export const MESSAGE_ACTIONS = ['copy', 'edit', 'cancel', 'save', 'regenerate', 'previous'] as const;
export const THREAD_ACTIONS = ['open', 'rename', 'archive', 'delete', 'confirmDelete', 'cancel'] as const;
