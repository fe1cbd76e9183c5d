import root from '../eslint.config.js';

const GLOBALS = `URL Response ReadableStream TransformStream TextEncoder TextDecoder fetch console process performance crypto
  setTimeout setInterval clearInterval document window requestAnimationFrame PerformanceObserver AbortSignal`;

export default [
  ...root,
  {
    files: ['**/*.{js,jsx}'],
    languageOptions: { globals: Object.fromEntries(GLOBALS.split(/\s+/).map((name) => [name, 'readonly'])) },
  },
];
