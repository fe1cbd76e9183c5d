import { isRecord } from '../../json/values.js';
import { detailsOf, type Adapter } from './adapter.js';

export const adk: Adapter = {
  askingTool: {
    name: 'adk_request_confirmation',
    read(id, { originalFunctionCall: call, toolConfirmation: confirmation }) {
      const toolCallId = isRecord(call) && call.id;
      return {
        id,
        reason: 'confirmation',
        ...(typeof toolCallId === 'string' && { toolCallId }),
        metadata: { adk: { call, confirmation } },
      };
    },
  },
  owns: (interrupt) => !!detailsOf(interrupt, 'adk'),
  subject: (interrupt) => detailsOf(interrupt, 'adk')?.confirmation,
};
