import { ANGULAR_PAGE, REACT_PAGE, type Demo } from '../server/demo.js';
import { script } from './script.js';

export const sales: Demo = {
  id: 'sales',
  title: 'Sales dashboard',
  summary:
    'The ready-made chat with a reply of the app’s own, which fills in metrics, charts and deals as they stream.',
  features: ['Ready-made chat', 'Replaced parts', 'Streaming JSON', 'Thread list'],
  pages: [REACT_PAGE, ANGULAR_PAGE],
  agents: {
    sales: {
      prompt:
        'You are a sales analyst. Get the figures with get_sales, and answer with a dashboard. Put metrics, charts and deals side by side in rows.',
      script,
    },
  },
};
