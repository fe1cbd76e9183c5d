import { useMemo, useRef, type ReactNode } from 'react';
import type { Chat, ChatMessage, Labels } from 'heddle';
import {
  createOutlets,
  mountActivityWith,
  slotsOf,
  type MountedActivity,
  type ConversationOptions,
} from '#parts';
import { useAttachment, useEarlyEffect, useLatest } from '../bridge.js';
import type { View } from '../components.js';
import { MountedOutlets } from '../mounted-outlets.js';

interface Props {
  readonly message: ChatMessage;
  readonly chat: Chat;
  readonly labels: Labels;
  readonly markdown: ConversationOptions['markdown'];
}

/** The place of an activity that Heddle draws by itself. */
export function Activity({ message, chat, labels, markdown }: Props): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<MountedActivity>(undefined);
  const outlets = useMemo(createOutlets<View>, []);
  const draw = useLatest(() => view.current?.update(message, labels, markdown));
  useAttachment(() => {
    const slots = { ...slotsOf(outlets), host: host.current! };
    const mounted = (view.current = mountActivityWith(slots.host, chat, slots));
    draw()();
    return mounted.dispose;
  }, chat);
  useEarlyEffect(() => draw()(), [message, labels, markdown]);
  return (
    <div ref={host} data-part="activity">
      <MountedOutlets outlets={outlets} />
    </div>
  );
}
