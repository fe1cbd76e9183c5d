import { anonymous, createRuntime, remoteAgent, type Runtime } from 'heddle/server';
import { after } from 'next/server';

// The development server runs this module again at each edit, and there must be only one runtime.
const shared = globalThis as { heddle?: Runtime };
const runtime = (shared.heddle ??= createRuntime({
  agents: { default: remoteAgent({ url: process.env.AGENT_URL ?? 'http://localhost:8000/agent' }) },
  identify: anonymous(),
  waitUntil: after,
}));

export const { fetch: GET, fetch: POST, fetch: PATCH, fetch: DELETE, fetch: OPTIONS } = runtime;
