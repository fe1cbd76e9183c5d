import { HeddleError, type RunAgentInput } from 'heddle';
import { isRecord, tryParse } from '#basics';
import { toJsonSchema, type Schema } from '#schema';
import { EDITIONS, type Catalog, type Properties, type Version } from './catalog.js';
import { guideTo } from './guide.js';

/**
 * How `modelAgent` offers A2UI to its model.
 *
 * @example
 * const a2ui: A2uiAgentOptions = {
 *   components: { Rating: { description: 'Stars out of five', props: z.object({ value: z.number() }) } },
 *   instructions: 'Keep each form to five fields.',
 * };
 */
export interface A2uiAgentOptions {
  /** Default: `0.9`. */
  readonly version?: '0.9' | '1.0';
  /** Components beside the basic ones, which the page must be able to draw. `props` describes one to the model. */
  readonly components?: Readonly<Record<string, { readonly description: string; readonly props?: Schema }>>;
  /** What each surface names as its catalog. Default: the page's, or the basic one. */
  readonly catalogId?: string;
  /** Appended to what the model is told of A2UI: a house style, say. */
  readonly instructions?: string;
}

/** An agent's A2UI: what the model is told, and what it may draw with. */
export class A2uiOffer {
  readonly guide: string;
  readonly #version: Version;
  readonly #catalogId: string | undefined;
  readonly #extras: readonly string[];

  constructor({ version = '0.9', components = {}, catalogId, instructions }: A2uiAgentOptions) {
    if (!Object.hasOwn(EDITIONS, version) || typeof version !== 'string')
      throw new HeddleError(
        'invalid',
        `a2ui.version must be "0.9" or "1.0", not ${JSON.stringify(version)}.`,
      );
    const extras = Object.entries(components).map(
      ([name, { description, props }]) =>
        `${name}: ${description}${props ? ` Properties: ${JSON.stringify(toJsonSchema(props))}` : ''}`,
    );
    const added = extras.length > 0 && ['This app has these components too.', ...extras].join('\n');
    this.guide = [guideTo(version), added, instructions].filter(Boolean).join('\n\n');
    this.#version = version;
    this.#catalogId = catalogId;
    this.#extras = Object.keys(components);
  }

  /** The basic components, the agent's, and those that the page says it can draw. */
  catalogFor({ context }: RunAgentInput): Catalog {
    const page = context.map(pageCatalogIn);
    const extras = [...this.#extras, ...page.flatMap(({ names }) => names)];
    const { tag, catalogId, components } = EDITIONS[this.#version];
    return {
      tag,
      id: this.#catalogId ?? page.find(({ id }) => id)?.id ?? catalogId,
      components: new Map<string, Properties>([
        ...Object.entries(components),
        ...extras.map((name) => [name, {}] as const),
      ]),
    };
  }
}

/** Reads a context entry that describes a catalog, in either form that AG-UI's middleware has for one. */
function pageCatalogIn({ description, value }: RunAgentInput['context'][number]): {
  id?: string;
  names: string[];
} {
  const given = description.startsWith('A2UI Component Schema') ? tryParse(value) : undefined;
  if (Array.isArray(given)) return { names: given.filter(isRecord).map(({ name }) => String(name)) };
  if (!isRecord(given)) return { names: [] };
  const { catalogId, components } = given;
  return { id: typeof catalogId === 'string' ? catalogId : undefined, names: Object.keys(components ?? {}) };
}
