import { useRef, type ReactNode } from 'react';
import type { Chat, ChatMessage, Labels } from 'heddle';
import { mountActivity, type ActivityView, type ConversationOptions } from '#parts';
import { useAttachment, useEarlyEffect, useLatest } from '../bridge.js';

interface Props {
  readonly message: ChatMessage;
  readonly chat: Chat;
  readonly labels: Labels;
  readonly markdown: ConversationOptions['markdown'];
}

/** The place of an activity that Heddle draws by itself. */
export function Activity({ message, chat, labels, markdown }: Props): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<ActivityView>(undefined);
  const draw = useLatest(() => view.current?.update(message, labels, markdown));
  useAttachment(() => {
    const mounted = (view.current = mountActivity(host.current!, chat));
    draw()();
    return mounted.dispose;
  }, chat);
  useEarlyEffect(() => draw()(), [message, labels, markdown]);
  return <div ref={host} data-part="activity" />;
}
