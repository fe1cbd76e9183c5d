import { isDeeperThan } from '../json/depth.js';
import { isRecord, tryParse } from '../json/values.js';
import type { ToolCall } from '../protocol/types.js';
import { validate } from '../schema/validate.js';
import { toolError, toolResult, type Answer } from './answers.js';
import { describeFailure, toResultText, valueOf } from './outcome.js';
import type { AnyTool } from './tool.js';

interface CallOptions {
  readonly signal: AbortSignal;
  readonly maxJsonDepth: number;
  /** Hears that the handler has been called, though its work may go on. */
  readonly onStarted: () => void;
}

/**
 * Answers a call. It never rejects: every failure becomes a result that the model can act on. A sound call
 * to a human tool gives `undefined`.
 */
export async function executeCall(
  { id, function: { name, arguments: text } }: ToolCall,
  tools: readonly AnyTool[],
  { signal, maxJsonDepth, onStarted }: CallOptions,
): Promise<Answer | undefined> {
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
    const result = tool.handler(args.value, { signal, toolCallId: id });
    onStarted();
    return toolResult(id, toResultText(await valueOf(result, signal)), tool);
  } catch (error) {
    return toolError(id, (await describeFailure(error)) || 'The tool failed.');
  }
}
