import process from 'node:process';
import { createRuntime, modelAgent, singleUser } from 'heddle/server';

const program = {
  command: process.execPath,
  args: [process.env.MCP_PROGRAM ?? ''],
  connectTimeoutMs: 60_000,
};

export const { fetch: POST } = createRuntime({
  agents: { default: modelAgent({ model: 'unused', mcpServers: { program } }) },
  identify: singleUser(),
});
