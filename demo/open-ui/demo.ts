import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { ANGULAR_PAGE, REACT_PAGE, type Demo } from '../server/demo.js';
import { script } from './script.js';

const chartFolder = dirname(createRequire(import.meta.url).resolve('chart.js'));

export const openUi: Demo = {
  id: 'open-ui',
  title: 'Interface builder',
  summary:
    'An agent that writes whole interfaces, which build up live in a sandbox and can call back into the app.',
  features: ['Open generative UI', 'Libraries', 'Host functions', 'Ready-made chat'],
  pages: [
    REACT_PAGE,
    ANGULAR_PAGE,
    {
      id: 'element',
      label: 'Element',
      entry: 'element.ts',
      body: '<main id="app"><heddle-chat url="/api/heddle" agent-id="open-ui" show-header="false"></heddle-chat></main>',
    },
  ],
  files: { '/cdn/chart.js': join(chartFolder, 'chart.umd.min.js') },
  agents: {
    'open-ui': {
      prompt: 'You build small interfaces on request. After each, say in one sentence how to use it.',
      openGenerativeUI: {
        instructions:
          'The only library is Chart.js: add "chart.js" to the script source that the context names.',
      },
      script,
    },
  },
};
