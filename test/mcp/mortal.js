// An MCP server on stdio that says who it is, and dies when it is asked to.
import process from 'node:process';
import { McpServer } from '@modelcontextprotocol/server';
import { StdioServerTransport } from '@modelcontextprotocol/server/stdio';

const server = new McpServer({ name: 'mortal', version: '1' });
const _meta = { ui: { resourceUri: 'ui://mortal' } };
server.registerTool('who', { _meta }, () => ({
  content: [],
  structuredContent: { pid: process.pid, env: process.env },
}));
server.registerTool('die', {}, () => process.exit(1));
await server.connect(new StdioServerTransport());
