import { nanoid } from 'nanoid';
import { appValueText } from '../json/app-values.js';
import type { MessageOf } from '../protocol/types.js';
import type { AnyTool } from './tool.js';

/** The message that answers a call. With `appendOnly`, it calls for no follow-up. */
export type Answer = MessageOf<'tool'> & { readonly appendOnly?: boolean };

export const toolResult = (toolCallId: string, value: unknown, tool?: AnyTool): Answer => ({
  id: nanoid(),
  role: 'tool',
  toolCallId,
  content: appValueText(value),
  ...(tool?.followUp === false && { appendOnly: true }),
});

export const toolError = (toolCallId: string, error: string): Answer => ({
  ...toolResult(toolCallId, error),
  error,
});
