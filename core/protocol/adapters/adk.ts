import { isRecord } from '../../json/values.js';
import type { Interrupt } from '../types.js';
import { askToRun, detailsOf, type Adapter } from './adapter.js';

/** The hint that ADK gives a question which has none. It speaks to the developer. */
const isDefaultHint = (text: unknown): boolean =>
  typeof text === 'string' && text.includes('by responding with a FunctionResponse');

function detail(interrupt: Interrupt, name: string): Record<string, unknown> {
  const value = detailsOf(interrupt, 'adk')?.[name];
  return isRecord(value) ? value : {};
}

export const adk: Adapter = {
  askingTool: {
    name: 'adk_request_confirmation',
    read: (id, args) => ({ id, reason: 'confirmation', metadata: { adk: args } }),
    isPlaceholder: (content) =>
      typeof content === 'string' && /^\{"error": ?"This tool call requires confirmation/.test(content),
  },
  owns: (interrupt) => !!detailsOf(interrupt, 'adk'),
  // Its own question is about the call that asks, and not the call that waits.
  tidy(interrupt) {
    const { id: toolCallId } = detail(interrupt, 'originalFunctionCall');
    const { message, ...rest } = interrupt;
    return {
      ...(isDefaultHint(message) ? rest : interrupt),
      ...(typeof toolCallId === 'string' && { toolCallId }),
    };
  },
  subject(interrupt) {
    const { name, args } = detail(interrupt, 'originalFunctionCall');
    const { hint, payload } = detail(interrupt, 'toolConfirmation');
    return { message: hint && !isDefaultHint(hint) ? hint : askToRun(name), ...(args as object), payload };
  },
};
