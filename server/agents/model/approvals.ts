import type { Interrupt, RunAgentInput } from 'heddle';
import { isRecord, tryParse } from '#basics';
import { toolCallsOf, type ToolCall } from '#protocol';

/** The user's answer to a call that waited for approval. */
export interface Decision {
  readonly call: ToolCall;
  readonly approved: boolean;
  /** The MCP server that had the tool when the user was asked. */
  readonly serverId?: string;
}

/**
 * The runtime vouches for interrupt ids, and not for the history. So the id is a digest of the call, and
 * an approval fits no call but the one that the user was shown.
 */
async function approvalId(
  threadId: string,
  { id, function: { name, arguments: args } }: ToolCall,
): Promise<string> {
  const subject = new TextEncoder().encode(JSON.stringify([threadId, id, name, tryParse(args)]));
  return `approval-${Buffer.from(await crypto.subtle.digest('SHA-256', subject)).toString('base64url')}`;
}

export async function askApproval(threadId: string, call: ToolCall, serverId?: string): Promise<Interrupt> {
  return {
    id: (await approvalId(threadId, call)) + (serverId ? `.${serverId}` : ''),
    reason: 'tool_call',
    toolCallId: call.id,
    message: `Allow the assistant to run ${call.function.name}?`,
    responseSchema: { type: 'object', properties: { approved: { type: 'boolean' } }, required: ['approved'] },
  };
}

/** Matches the request's `resume` entries with the calls that are still unanswered, each at most once. */
export async function decisionsOf({ threadId, messages, resume = [] }: RunAgentInput): Promise<Decision[]> {
  if (!resume.length) return [];
  const settled = new Set(messages.flatMap((message) => (message.role === 'tool' ? message.toolCallId : [])));
  const decisions: Decision[] = [];
  for (const call of messages.flatMap(toolCallsOf)) {
    if (settled.has(call.id)) continue;
    const id = await approvalId(threadId, call);
    const entry = resume.find(({ interruptId }) => interruptId.split('.')[0] === id);
    if (!entry) continue;
    settled.add(call.id);
    const { interruptId, status, payload } = entry;
    decisions.push({
      call,
      serverId: interruptId.split('.')[1],
      approved: status === 'resolved' && isRecord(payload) && payload.approved === true,
    });
  }
  return decisions;
}
