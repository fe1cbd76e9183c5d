import type { SuggestionsConfig } from 'heddle';
import type { Assistant } from '../shared/chat.js';

export const assistant: Assistant = {
  agentId: 'mcp-apps',
  greeting: 'Tools with a face',
  introduction: 'Three of MCP’s example servers run on this computer. Each tool brings an app of its own.',
  placeholder: 'Ask for the time, a budget or the load',
  panel: 'Servers',
};

/** Each is the package `@modelcontextprotocol/server-{name}`. */
export const SERVERS = [
  {
    name: 'budget-allocator',
    about: 'Draws the tool’s result as sliders and a chart.',
  },
  {
    name: 'system-monitor',
    about: 'Polls its server with a tool that the model cannot see.',
  },
  {
    name: 'basic-vanillajs',
    about: 'Calls its server, sends a message and opens a link.',
  },
] as const;

export const suggestions: SuggestionsConfig = {
  available: 'always',
  suggestions: [
    { title: 'Plan a budget', message: 'Help me plan a budget' },
    { title: 'System load', message: 'Show the load on this system' },
    { title: 'Server time', message: 'What time is it?' },
  ],
};
