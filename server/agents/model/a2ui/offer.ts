import { HeddleError, type RunAgentInput } from 'heddle';
import { isRecord, tryParse } from '#basics';
import { toJsonSchema, type Schema } from '#schema';
import { ANY_ARGUMENTS, type LooseTool } from '../toolbox.js';
import { EDITIONS, type Properties, type Version } from './catalog.js';
import { faultsOf, type Catalog } from './check.js';
import { guideTo } from './guide.js';

/**
 * How `modelAgent` offers A2UI to its model.
 *
 * @example
 * const a2ui: A2uiAgentOptions = {
 *   components: { Rating: { description: 'Stars out of five', schema: z.object({ value: z.number() }) } },
 *   instructions: 'Keep each form to five fields.',
 * };
 */
export interface A2uiAgentOptions {
  /** Default: `0.9`. */
  readonly version?: '0.9' | '1.0';
  /** Components beside the basic ones, which the page must be able to draw. A `schema` describes the properties. */
  readonly components?: Readonly<Record<string, { readonly description: string; readonly schema?: Schema }>>;
  /** What each surface names as its catalog. Default: the basic one. */
  readonly catalogId?: string;
  /** Appended to what the model is told of A2UI: a house style, say. */
  readonly instructions?: string;
}

const MOST_FAULTS = 10;

const PARAMETERS = {
  type: 'object',
  properties: {
    surfaceId: { type: 'string', description: 'A new name for this interface' },
    components: {
      type: 'array',
      items: {
        type: 'object',
        properties: { id: { type: 'string' }, component: { type: 'string' } },
        required: ['id', 'component'],
        additionalProperties: true,
      },
    },
    data: { type: 'object', description: 'The values that bindings read', additionalProperties: true },
  },
  required: ['surfaceId', 'components'],
};

/** An agent's A2UI: what the model is told, and how its calls become messages for the page. */
export class A2uiOffer {
  readonly guide: string;
  readonly #version: Version;
  readonly #catalogId: string;
  readonly #extras: readonly string[];

  constructor({ version = '0.9', components = {}, catalogId, instructions }: A2uiAgentOptions) {
    if (!Object.hasOwn(EDITIONS, version) || typeof version !== 'string')
      throw new HeddleError(
        'invalid',
        `a2ui.version must be "0.9" or "1.0", not ${JSON.stringify(version)}.`,
      );
    const extras = Object.entries(components).map(
      ([name, { description, schema }]) =>
        `${name}: ${description}${schema ? ` Properties: ${JSON.stringify(toJsonSchema(schema))}` : ''}`,
    );
    const added = extras.length > 0 && ['This app has these components too.', ...extras].join('\n');
    this.guide = [guideTo(version), added, instructions].filter(Boolean).join('\n\n');
    this.#version = version;
    this.#catalogId = catalogId ?? EDITIONS[version].catalogId;
    this.#extras = Object.keys(components);
  }

  /** The basic components, the agent's, and those that the page says it can draw. */
  catalogFor({ context }: RunAgentInput): Catalog {
    const extras = [...this.#extras, ...context.flatMap(componentsIn)];
    return new Map<string, Properties>([
      ...Object.entries(EDITIONS[this.#version].components),
      ...extras.map((name) => [name, {}] as const),
    ]);
  }

  operationsFor({ surfaceId, components, data }: Record<string, unknown>): object[] {
    const version = EDITIONS[this.#version].tag;
    return [
      { version, createSurface: { surfaceId, catalogId: this.#catalogId } },
      { version, updateComponents: { surfaceId, components } },
      ...(data ? [{ version, updateDataModel: { surfaceId, path: '/', value: data } }] : []),
    ];
  }
}

/** The names in a context entry that describes a catalog, in either form that AG-UI's middleware has for one. */
function componentsIn({ description, value }: RunAgentInput['context'][number]): string[] {
  const catalog = description.includes('A2UI') ? tryParse(value) : undefined;
  const components = isRecord(catalog) ? catalog.components : catalog;
  if (isRecord(components)) return Object.keys(components);
  return Array.isArray(components) ? components.filter(isRecord).map(({ name }) => String(name)) : [];
}

/** It only checks. What is drawn follows from the call's events. */
export const renderTool = (catalog: Catalog): LooseTool => ({
  description: 'Shows the user an interface, made of A2UI components.',
  parameters: PARAMETERS,
  server: {
    schema: ANY_ARGUMENTS,
    needsApproval: () => false,
    async run(args) {
      const faults = faultsOf(args as Record<string, unknown>, catalog).slice(0, MOST_FAULTS);
      if (faults.length) throw new HeddleError('invalid', `The interface was not drawn. ${faults.join(' ')}`);
      return JSON.stringify({ status: 'rendered' });
    },
  },
});
