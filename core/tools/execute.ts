import { nanoid } from 'nanoid';
import { messageOf } from '../errors.js';
import { isDeeperThan } from '../json/depth.js';
import { isRecord, toText, tryParse } from '../json/values.js';
import type { MessageOf, ToolCall } from '../protocol/types.js';
import { validate } from '../schema/schema.js';
import type { AnyTool } from './tool.js';

export const toolResult = (toolCallId: string, value: unknown): MessageOf<'tool'> => ({
  id: nanoid(),
  role: 'tool',
  toolCallId,
  content: toText(value),
});

export const toolError = (toolCallId: string, error: string): MessageOf<'tool'> => ({
  ...toolResult(toolCallId, error),
  error,
});

/**
 * Answers a call. It never rejects: every failure becomes a result that the model can act on. A sound call
 * to a human tool gives `undefined`.
 */
export async function executeCall(
  { id, function: { name, arguments: text } }: ToolCall,
  tools: readonly AnyTool[],
  { signal, maxJsonDepth }: { readonly signal: AbortSignal; readonly maxJsonDepth: number },
): Promise<MessageOf<'tool'> | undefined> {
  const tool = tools.find((each) => each.name === name);
  if (!tool)
    return toolError(
      id,
      `There is no tool "${name}". The app has: ${tools.map((each) => each.name).join(', ') || 'none'}.`,
    );
  const raw = text.trim() ? tryParse(text) : {};
  if (!isRecord(raw))
    return toolError(id, 'The arguments must be one complete JSON object. Call the tool again.');
  if (isDeeperThan(raw, maxJsonDepth))
    return toolError(id, `The arguments nest deeper than ${maxJsonDepth} levels (maxJsonDepth).`);
  try {
    const args = tool.schema ? await validate(tool.schema, raw) : { value: raw, error: undefined };
    if (args.error !== undefined) return toolError(id, `Invalid arguments. ${args.error}`);
    if (!tool.handler || signal.aborted) return undefined;
    return toolResult(id, await tool.handler(args.value, { signal, toolCallId: id }));
  } catch (error) {
    return toolError(id, messageOf(error) || 'The tool failed.');
  }
}
