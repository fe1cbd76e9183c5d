import { ANGULAR_PAGE, REACT_PAGE, type Demo } from '../server/demo.js';
import { script } from './script.js';

export const smartHome: Demo = {
  id: 'smart-home',
  title: 'Smart home',
  summary:
    'An assistant that works the lights through tools in the page, and answers with the app’s own live controls.',
  features: ['Generative UI', 'Browser tools', 'Threads', 'Branches'],
  pages: [REACT_PAGE, ANGULAR_PAGE],
  agents: {
    // The page adds the rest of the prompt, since it is the one that knows the components.
    'smart-home': { prompt: 'You are the assistant of a smart home.', allowClientSystem: true, script },
  },
};
