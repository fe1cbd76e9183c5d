// The two ways by which an MCP server reaches a chat. On both, a message that is a tool's name has that tool called.
import { AbstractAgent } from '@ag-ui/client';
import { MCPAppsMiddleware } from '@ag-ui/mcp-apps-middleware';
import { modelAgent } from 'heddle/server';
import { scriptedAgent, type ScriptedAgent } from 'heddle/testing';
import { from } from 'rxjs';
import { scriptedModel } from '../../demo/scripted/model.js';

const isToolName = (text: unknown): text is string => typeof text === 'string' && /^[a-z-]+$/.test(text);

export function withMiddleware(script: ScriptedAgent, ...urls: string[]) {
  class Scripted extends AbstractAgent {
    run(input: any): any {
      return from(script(input));
    }
  }
  const mcpServers = urls.map((url) => ({ type: 'http' as const, url }));
  return new Scripted().use(new MCPAppsMiddleware({ mcpServers }));
}

/** `requests` holds what the agent was asked. A reply to "Wait" streams until `release` is called. */
export function behindMiddleware(...urls: string[]) {
  const script = scriptedAgent(({ messages }) => {
    const { role, content } = messages.at(-1)!;
    if (role === 'tool') return 'There it is.';
    if (content === 'Wait') script.pause();
    return isToolName(content) ? { tool: content, args: { asked: true } } : 'Heard.';
  });
  return { agent: withMiddleware(script, ...urls), requests: script.requests, release: script.resume };
}

export function withModel(...urls: string[]) {
  let release = () => {};
  let held: Promise<void> | undefined;
  const model = scriptedModel(
    ({ request, results }) => {
      if (request === 'Wait') held = new Promise((resolve) => (release = resolve));
      if (results.length) return { text: 'There it is.' };
      return isToolName(request) ? { calls: [{ name: request, args: {} }] } : { text: 'Heard.' };
    },
    () => held,
  );
  const mcpServers = Object.fromEntries(urls.map((url, index) => [`server${index}`, { url }]));
  return { agent: modelAgent({ model, mcpServers }), release: () => release() };
}
