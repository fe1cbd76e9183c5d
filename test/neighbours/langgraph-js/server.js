import { fileURLToPath, URL } from 'node:url';
import { LangGraphAgent } from '@ag-ui/langgraph';
import { startServer } from '@langchain/langgraph-api/server';
import { serveAdapters } from '../harness/serve-adapter.js';

const file = (name) => fileURLToPath(new URL(name, import.meta.url));
const questions = ['plain', 'parallel', 'sequence'];
const graphs = {
  assistant: `${file('graph.js')}:graph`,
  ...Object.fromEntries(questions.map((name) => [name, `${file('questions.js')}:${name}`])),
};
const { host } = await startServer({ host: '127.0.0.1', port: 0, nWorkers: 4, cwd: process.cwd(), graphs });
const deploymentUrl = (process.env.LANGGRAPH_URL = `http://${host}`);
const adapter = (graphId, emitInterruptOutcome) =>
  new LangGraphAgent({ deploymentUrl, graphId, emitInterruptOutcome, emitRawEvents: false });

const { agent } = await import('./agent.js');
const agents = { default: agent, event: adapter('assistant', false) };
for (const name of questions) {
  agents[name] = adapter(name, false);
  agents[`${name}-outcome`] = adapter(name, true);
}
serveAdapters(agents);
