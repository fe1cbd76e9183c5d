import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';
import { importBoundaries } from './scripts/import-boundaries.js';

const TESTS = ['**/*.test.*', '**/*.test-d.*', 'test/**/*.{ts,tsx}'];

const NODE_GLOBALS = ['process', 'Buffer', 'global', 'require', '__dirname', '__filename', 'setImmediate'];
const DOM_GLOBALS = ['window', 'document', 'localStorage', 'sessionStorage', 'customElements', 'HTMLElement'];

const PORTABLE = ['rxjs', 'nanoid(/non-secure)?', '@standard-schema/spec', '@ag-ui/core'];
const CORE = [...PORTABLE, 'heddle', '#core'];
const VIEW = [...CORE, 'heddle/vanilla', '#vanilla'];
const NO_FRAMEWORK = '(?!heddle|#|react|@angular/).*';

/** What a folder may import (as patterns), and the globals that it may not touch. */
const boundary = (folder, imports, globals) => ({
  files: [`${folder}/**/*.{js,ts,tsx}`],
  ignores: TESTS,
  rules: { 'heddle/import-boundaries': ['error', imports], 'no-restricted-globals': ['error', ...globals] },
});

export default defineConfig(
  { ignores: ['**/dist', '**/.node', '**/.venv', 'test/local-model/.cache'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    plugins: { heddle: { rules: { 'import-boundaries': importBoundaries } } },
    rules: {
      eqeqeq: ['error', 'smart'],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['{core,vanilla,react,angular,server}/**/*.{ts,tsx}'],
    ignores: TESTS,
    rules: { 'max-lines': ['error', 300], '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  { files: TESTS, rules: { '@typescript-eslint/no-explicit-any': 'off', 'require-yield': 'off' } },
  { files: ['test/neighbours/**/*.js'], languageOptions: { globals: { console: false, process: false } } },
  boundary('core', PORTABLE, [...NODE_GLOBALS, ...DOM_GLOBALS]),
  boundary('vanilla', CORE, NODE_GLOBALS),
  boundary('react', [...VIEW, 'react', 'react-dom'], NODE_GLOBALS),
  boundary('angular', [...VIEW, '@angular/(core|common)(/.*)?'], NODE_GLOBALS),
  boundary('server', [...CORE, '#intake', NO_FRAMEWORK], DOM_GLOBALS),
  boundary('demo', ['[^#].*'], []),
);
