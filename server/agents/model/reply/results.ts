import type { AgentEvent, Message } from 'heddle';
import { nanoid } from 'nanoid';
import { toolErrorMetadata, type MessageOf } from '#protocol';

export type ToolOutcome = Pick<MessageOf<'tool'>, 'content' | 'error'>;

export const failed = (error: string): ToolOutcome => ({ content: error, error });

/** Adds a call's result to the transcript, and gives the event that says so. */
export function answer(transcript: Message[], toolCallId: string, outcome: ToolOutcome): AgentEvent {
  const { content, error } = outcome;
  const messageId = nanoid();
  transcript.push({ id: messageId, role: 'tool', toolCallId, ...outcome });
  const metadata = error === undefined ? undefined : toolErrorMetadata(error);
  return {
    type: 'TOOL_CALL_RESULT',
    messageId,
    toolCallId,
    role: 'tool',
    content,
    ...(metadata && { metadata }),
  };
}
