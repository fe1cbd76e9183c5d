import { isRecord } from '../../json/values.js';
import { askToRun, detailsOf, type Adapter } from './adapter.js';

const NAME = 'agent_framework';

const VERDICT = { type: 'object', properties: { approved: { type: 'boolean' } }, required: ['approved'] };

export const agentFramework: Adapter = {
  // It makes this call beside its outcome, for clients that know no interrupts.
  askingTool: {
    name: 'confirm_changes',
    follows: 'function_approval_request',
    read: (id, { function_call_id: toolCallId, function_name: name }) =>
      typeof toolCallId === 'string'
        ? { id, reason: 'tool_call', toolCallId, message: askToRun(name) }
        : undefined,
  },
  owns: (interrupt) => detailsOf(interrupt, NAME)?.type === 'function_approval_request',
  // Its schema has the verdict under two names, and each argument as an edit. A form would send them all.
  tidy(interrupt) {
    const { responseSchema, metadata } = interrupt;
    if (!isRecord(responseSchema?.properties) || !('accepted' in responseSchema.properties)) return interrupt;
    const details = { ...detailsOf(interrupt, NAME), responseSchema };
    return { ...interrupt, responseSchema: VERDICT, metadata: { ...metadata, [NAME]: details } };
  },
};
