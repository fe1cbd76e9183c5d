import { ANGULAR_PAGE, REACT_PAGE, type Demo } from '../server/demo.js';
import { script } from './script.js';
import { withSteps } from './steps.js';

export const replies: Demo = {
  id: 'replies',
  title: 'A long reply',
  summary:
    'All that a modern model writes, in one answer: maths, code, tables, sources, files, and a fence that the app draws.',
  features: ['Markdown', 'Maths', 'Sources and files', 'Right to left'],
  pages: [REACT_PAGE, ANGULAR_PAGE],
  agents: {
    replies: {
      prompt:
        'You teach weaving. Write maths as TeX. To show a weave, use a fence of the language "weave", with a row of x and . for each thread.',
      script,
      wrap: withSteps,
    },
  },
};
