import { isRecord } from '../../json/values.js';
import { askToRun, detailsOf, verdictOf, withCommand, type Adapter } from './adapter.js';

export const mastra: Adapter = {
  readEvent(value) {
    if (!isRecord(value) || value.type !== 'mastra_suspend' || typeof value.toolCallId !== 'string') return;
    return {
      id: `${String(value.runId)}::${value.toolCallId}`,
      reason: 'mastra:tool_suspend',
      toolCallId: value.toolCallId,
      metadata: { mastra: { ...value, fromEvent: true } },
    };
  },
  owns: ({ reason }) => reason.startsWith('mastra:'),
  // It asks before it streams the call, so the card has no call to show.
  subject(interrupt) {
    const { suspendPayload, toolName, args } = detailsOf(interrupt, 'mastra') ?? {};
    return suspendPayload ?? { message: askToRun(toolName), ...(args as object) };
  },
  // The versions that ask by an event want that event back.
  answer(input, [first]) {
    const { fromEvent, ...interruptEvent } = detailsOf(first!.interrupt, 'mastra') ?? {};
    if (!fromEvent) return input;
    const resume = verdictOf(first!.entry) === false ? false : first!.entry.payload;
    return withCommand(input, { resume, interruptEvent });
  },
};
