import type { ChatSession } from '#binding';
import type { ChatViewProps } from './context.js';
import type { Outlets } from '../../behaviour/outlets.js';
import { ROWS } from './rows.js';
import { mountChatWith, type MountedView } from './view.js';

/** The ready-made chat, for an app whose own bundler decides when that loads. */
export const mountChat = <View>(
  host: HTMLElement,
  chat: ChatSession,
  outlets: Outlets<View>,
  props: ChatViewProps,
): MountedView<ChatViewProps> => mountChatWith(() => ROWS, host, chat, outlets, props);
