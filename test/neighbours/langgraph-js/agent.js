import { LangGraphAgent } from '@ag-ui/langgraph';

export const agent = new LangGraphAgent({
  deploymentUrl: process.env.LANGGRAPH_URL,
  graphId: 'assistant',
  emitInterruptOutcome: true,
  emitRawEvents: false,
});
