import { anonymous, createRuntime, remoteAgent } from 'heddle/server';

const runtime = createRuntime({
  agents: { default: remoteAgent({ url: process.env.AGENT_URL ?? 'http://localhost:8000/agent' }) },
  identify: anonymous(),
});

export const { fetch: GET, fetch: POST, fetch: PATCH, fetch: DELETE, fetch: OPTIONS } = runtime;
