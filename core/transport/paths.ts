export const threadPath = (threadId: string): string => `/threads/${encodeURIComponent(threadId)}`;
export const agentPath = (agentId: string): string => `/agent/${encodeURIComponent(agentId)}`;
