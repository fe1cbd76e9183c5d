import { ANGULAR_PAGE, REACT_PAGE, type Demo } from '../server/demo.js';
import { script } from './script.js';
import { tools } from './tools.js';

export const tripPlanner: Demo = {
  id: 'trip-planner',
  title: 'Trip planner',
  summary:
    'An agent that takes notes, follows your preferences, writes a plan as you watch, and asks before it books.',
  features: ['Shared state', 'State streaming', 'Tool cards', 'Approvals'],
  pages: [REACT_PAGE, ANGULAR_PAGE],
  agents: {
    'trip-planner': {
      prompt: `You plan trips, from sample data. Follow the preferences in the shared state, which the user edits.
Keep what you learn about the user with add_note. Write itineraries with write_itinerary, never in the chat.
The user sees each tool's result as a card, so sum it up in a sentence.`,
      tools,
      streamState: [{ tool: 'write_itinerary', argument: 'markdown', stateKey: 'itinerary' }],
      script,
    },
  },
};
