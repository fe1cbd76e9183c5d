import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';
import { importBoundaries } from './scripts/import-boundaries.js';
import { importCycles } from './scripts/import-cycles.js';
import { importLayers } from './scripts/import-layers.js';

const TESTS = ['**/*.test.*', '**/*.test-d.*', 'test/**/*.{ts,tsx}'];

const NODE_GLOBALS = ['process', 'Buffer', 'global', 'require', '__dirname', '__filename', 'setImmediate'];
const DOM_GLOBALS = ['window', 'document', 'localStorage', 'sessionStorage', 'customElements', 'HTMLElement'];

const PORTABLE = ['rxjs', 'nanoid(/non-secure)?', '@standard-schema/spec', '@ag-ui/core'];
const SHARED = [...PORTABLE, 'heddle', '#(basics|schema|protocol|log|open-ui)'];
const BINDING = [...SHARED, '#binding', '#parts', '#view', 'heddle/vanilla'];
const NO_FRAMEWORK = '(?!heddle|#|react|@angular/).*';

/** What a folder may import (as patterns), and the globals that it may not touch. */
const boundary = (folder, imports, globals) => ({
  files: [`${folder}/**/*.{js,ts,tsx}`],
  ignores: TESTS,
  rules: { 'heddle/import-boundaries': ['error', imports], 'no-restricted-globals': ['error', ...globals] },
});

/** The layers inside a folder, from the top. Each may import its own and those below it. */
const layers = (folder, ...lines) => ({
  files: [`${folder}/**/*.ts`],
  ignores: [...TESTS, '**/*.d.ts'],
  rules: { 'heddle/import-layers': ['error', lines.map((line) => line.split(' '))] },
});

export default defineConfig(
  { ignores: ['**/dist', '**/.node', '**/.venv', '**/.cache'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    plugins: {
      heddle: {
        rules: {
          'import-boundaries': importBoundaries,
          'import-cycles': importCycles,
          'import-layers': importLayers,
        },
      },
    },
    rules: {
      'heddle/import-cycles': 'error',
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
  boundary(
    'core',
    [
      ...PORTABLE,
      'partial-json',
      'eventsource-parser',
      '@a2ui/web_core/(state|expressions)',
      '@eslint-community/regexpp',
    ],
    [...NODE_GLOBALS, ...DOM_GLOBALS],
  ),
  boundary(
    'vanilla',
    [
      ...SHARED,
      '#a2ui',
      '#binding',
      '#mcp-apps',
      'marked(-cjk-friendly)?',
      '@cfworker/json-schema',
      'temml(/.*)?',
      'sugar-high/.*',
      'chardet',
    ],
    NODE_GLOBALS,
  ),
  boundary('react', [...BINDING, 'react', 'react-dom'], NODE_GLOBALS),
  boundary('angular', [...BINDING, '@angular/(core|common)(/.*)?'], NODE_GLOBALS),
  boundary('server', [...SHARED, '#intake', NO_FRAMEWORK], DOM_GLOBALS),
  boundary('demo', ['[^#].*'], []),
  layers(
    'vanilla',
    'index exports entries embed',
    'view',
    'parts',
    'activities',
    'a2ui mcp-apps',
    'frames markdown',
    'behaviour',
    'libraries',
    'dom styles',
  ),
  layers(
    'server',
    'cli',
    'index node runtime',
    'http live',
    'runs',
    'threads',
    'wiring',
    'options',
    'identity agents',
    'store coordinator',
    'support',
  ),
);
