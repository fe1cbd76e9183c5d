import type { OpenGenerativeUIOptions, SandboxFunction, SuggestionsConfig } from 'heddle';
import { z } from 'zod';

export const AGENT_ID = 'open-ui';

const root = document.documentElement;
const theme = z.object({ mode: z.enum(['light', 'dark', 'system']) });

const setTheme: SandboxFunction<z.infer<typeof theme>> = {
  name: 'setTheme',
  description: 'Switch the colours of the whole app.',
  parameters: theme,
  handler({ mode }) {
    root.style.colorScheme = mode === 'system' ? '' : mode;
  },
};

const getTheme: SandboxFunction = {
  name: 'getTheme',
  description: 'Returns { mode }: light, dark or system.',
  readOnly: true,
  handler: () => ({ mode: root.style.colorScheme || 'system' }),
};

/** The demo's server under its other name: to a browser, another origin. It stands in for a CDN. */
const cdn = new URL('/cdn/', location.href);
cdn.hostname = { localhost: '127.0.0.1', '127.0.0.1': 'localhost' }[cdn.hostname] ?? cdn.hostname;

export const openGenerativeUI: OpenGenerativeUIOptions = {
  sandboxFunctions: [setTheme, getTheme],
  allowedOrigins: { scripts: [cdn.href], styles: [] },
};

export const labels = {
  welcomeMessageText: 'What shall I build?',
  chatInputPlaceholder: 'Describe an interface',
};

export const suggestions: SuggestionsConfig = {
  available: 'always',
  suggestions: [
    { title: 'Calculator', message: 'Build me a calculator' },
    { title: 'Chart', message: 'Chart some sample sales' },
    { title: 'Settings panel', message: 'Make a settings panel for the theme' },
  ],
};
