import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ScriptStep } from 'heddle/testing';

const SOURCE = join(import.meta.dirname, '../node_modules/@a2ui/web_core/src');
const CATALOGS = {
  '0.9': 'v0_9/schemas/catalogs/basic',
  minimal: 'v0_9/schemas/catalogs/minimal',
  '1.0': 'v1_0/schemas/catalogs/basic',
};

/** The examples of `@a2ui/web_core`, read in place, by names such as `0.9/01_flight-status`. */
export const readExamples = (): Map<string, any[]> =>
  new Map(
    Object.entries(CATALOGS).flatMap(([prefix, folder]) =>
      readdirSync(join(SOURCE, folder, 'examples')).map((file): [string, any[]] => [
        `${prefix}/${file.replace('.json', '')}`,
        JSON.parse(readFileSync(join(SOURCE, folder, 'examples', file), 'utf8')).messages,
      ]),
    ),
  );

export const readCatalog = (name: keyof typeof CATALOGS) =>
  JSON.parse(readFileSync(join(SOURCE, CATALOGS[name], 'catalog.json'), 'utf8'));

const catalogId = 'https://a2ui.org/specification/v0_9/basic_catalog.json';

/** By id, each component's name and props. */
export type Components = Record<string, [component: string, props?: object]>;

export const create = (more = {}, surfaceId = 's') => ({
  version: 'v0.9',
  createSurface: { surfaceId, catalogId, ...more },
});

export const components = (all: Components, surfaceId = 's') => ({
  version: 'v0.9',
  updateComponents: {
    surfaceId,
    components: Object.entries(all).map(([id, [component, props]]) => ({ id, component, ...props })),
  },
});

export const data = (value: unknown, path = '/', surfaceId = 's') => ({
  version: 'v0.9',
  updateDataModel: { surfaceId, path, value },
});

export const surface = (all: Components, value: unknown = {}, surfaceId = 's') => [
  create({}, surfaceId),
  components(all, surfaceId),
  data(value, '/', surfaceId),
];

/** A script's step that sends an activity, with these A2UI messages or this content. */
export const activity = (messageId: string, content: unknown[] | Record<string, unknown>): ScriptStep => ({
  event: {
    type: 'ACTIVITY_SNAPSHOT',
    messageId,
    activityType: 'a2ui-surface',
    content: Array.isArray(content) ? { a2ui_operations: content } : content,
  },
});

/** A `Panel` of the app's, around a `Rating` of the app's and basic components. */
export const PANEL = surface(
  {
    root: ['Panel', { title: { path: '/title' }, footer: 'send', children: ['card'] }],
    card: ['Column', { children: ['stars', 'echo'] }],
    stars: [
      'Rating',
      {
        value: { path: '/stars' },
        action: { event: { name: 'rated', context: { stars: { path: '/stars' } } } },
      },
    ],
    echo: ['Text', { text: { call: 'formatString', args: { value: 'Stars: ${/stars}' } } }],
    send: ['Text', { text: 'The footer' }],
  },
  { title: 'Your stay', stars: 2 },
);

/** All the text under a node, in open shadow roots too. */
export const deepText = (node: Node): string =>
  node.nodeType === node.TEXT_NODE
    ? node.textContent!
    : [...((node as Element).shadowRoot?.childNodes ?? []), ...node.childNodes].map(deepText).join('');
