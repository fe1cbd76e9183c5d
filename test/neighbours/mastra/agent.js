import { MastraAgent } from '@ag-ui/mastra';
import { openai } from '@ai-sdk/openai';
import { Mastra } from '@mastra/core';
import { Agent } from '@mastra/core/agent';
import { createTool } from '@mastra/core/tools';
import { LibSQLStore } from '@mastra/libsql';
import { Memory } from '@mastra/memory';
import { z } from 'zod';

const get_weather = createTool({
  id: 'get_weather',
  description: 'Tell the weather',
  inputSchema: z.object({ city: z.string() }),
  execute: async ({ city }) => `Sunny in ${city}`,
});

const drop_table = createTool({
  id: 'drop_table',
  description: 'Drop a table',
  inputSchema: z.object({ name: z.string() }),
  requireApproval: true,
  async execute({ name }) {
    console.log('Dropping', name);
    return 'Dropped';
  },
});

const assistant = new Agent({
  id: 'assistant',
  instructions: 'Be brief.',
  model: openai.chat('gpt-4.1'),
  tools: { get_weather, drop_table },
  memory: new Memory({
    options: { workingMemory: { enabled: true, schema: z.object({ note: z.string() }) } },
  }),
});
const storage = new LibSQLStore({ id: 'storage', url: 'file:mastra.db' });
const mastra = new Mastra({ agents: { assistant }, storage });

export const agent = new MastraAgent({ agent: mastra.getAgent('assistant') });
