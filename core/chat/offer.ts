import { appValueText } from '../json/app-values.js';
import { share } from '../json/diff.js';
import { isRecord } from '../json/values.js';
import { Part } from '../part.js';
import { RESPONSE_SCHEMA_CONTEXT, type RequestExtensions } from '../protocol/extensions.js';
import type { RunAgentInput } from '../protocol/types.js';
import { isShallowEqual } from '../store.js';
import type { ContextEntry, Registration, RegistryNode } from '../tools/registry.js';
import { describeTool, type AnyTool } from '../tools/tool.js';
import type { EventFilter } from '../transport/backend.js';
import type { Catalog } from '../ui/catalog.js';
import type { ComponentDefinition } from '../ui/component.js';
import { treesPart } from '../ui/part.js';
import type { ChatOptions } from './types.js';

const examplesPart = /* @__PURE__ */ new Part('the reader of <ui> examples', () => import('../ui/prompt.js'));

/** A registration may also rewrite the events of a plain AG-UI endpoint, as middleware does on a runtime. */
export interface FilterRegistration {
  readonly createFilter: () => EventFilter;
  /** Code that the registration is not whole without, until that is here. */
  readonly awaits?: Part<unknown>;
}

/** A binding's framework draws some time after a change, and only then do the app's registrations show it. */
export interface RenderRegistration {
  /** Settles when what the app has changed so far is drawn, or is taking too long. */
  readonly rendered: () => Promise<unknown>;
}

/** Registrations of one kind may make one context entry between them. */
export interface SummaryRegistration {
  readonly summarize: (entries: readonly Registration[]) => ContextEntry[];
}

type Offered = Pick<RunAgentInput, 'protocolVersion' | 'tools' | 'context' | 'forwardedProps'>;

const hasExamples = (system: string | undefined): boolean => /<ui>/.test(system ?? '');

/** The parts of a request that do not depend on the conversation. */
export function toOffered(
  tools: readonly AnyTool[],
  context: readonly ContextEntry[],
  heddle: RequestExtensions,
  forwardedProps?: object,
): Offered {
  const { responseSchema } = heddle;
  const format = responseSchema ? [{ description: RESPONSE_SCHEMA_CONTEXT, value: responseSchema }] : [];
  return {
    protocolVersion: '1.0',
    tools: tools.map(describeTool),
    context: [...context, ...format].map(({ description, value }) => ({
      description,
      value: appValueText(value),
    })),
    forwardedProps: { ...forwardedProps, heddle },
  };
}

/** What a chat offers its agent: the sum of its registrations, read at the moment of use. */
export class Offer {
  #components: readonly ComponentDefinition[] = [];
  #catalog?: Catalog;
  #initialState: unknown;

  constructor(readonly registry: RegistryNode) {}

  get tools(): readonly AnyTool[] {
    return this.registry.snapshot.tools;
  }

  /** The code that a request must wait for, and that is not here yet. Asking starts the download. */
  get missingParts(): Part<unknown>[] {
    const entries = this.registry.entries<FilterRegistration>();
    const parts = entries.flatMap(({ awaits }) => awaits ?? []);
    if (entries.some(({ components }) => components?.length)) {
      parts.push(treesPart);
      if (entries.some(({ system }) => hasExamples(system))) parts.push(examplesPart);
    }
    return parts.filter((part) => !part.want());
  }

  get catalog(): Catalog | undefined {
    const { components } = this.registry.snapshot;
    const trees = treesPart.module;
    if (trees && !isShallowEqual(components, this.#components)) {
      this.#catalog = components.length ? trees.createCatalog(components) : undefined;
      this.#components = components;
    }
    return this.#catalog;
  }

  /** Each part of an app may bring its own keys. */
  get initialState(): unknown {
    let state: unknown = {};
    for (const { initialState } of this.registry.entries()) {
      if (initialState !== undefined)
        state = isRecord(state) && isRecord(initialState) ? { ...state, ...initialState } : initialState;
    }
    return (this.#initialState = share(this.#initialState, state));
  }

  createFilters(): EventFilter[] {
    return this.registry.entries<FilterRegistration>().flatMap(({ createFilter }) => createFilter?.() ?? []);
  }

  /** Settles when the registrations are up to date with the app's state. */
  rendered(): Promise<unknown> {
    return Promise.all(this.registry.entries<RenderRegistration>().map(({ rendered }) => rendered?.()));
  }

  /** @param forwardedProps The turn's own. */
  toRequest(extensions: RequestExtensions, forwardedProps?: object): Offered {
    const entries = this.registry.entries<SummaryRegistration>();
    const { tools, context } = this.registry.snapshot;
    const summaries = [...new Set(entries.map(({ summarize }) => summarize))];
    const { catalog } = this;
    const system = [...new Set(entries.flatMap(({ system }) => system || []))].join('\n\n');
    const compiled =
      catalog && hasExamples(system) ? examplesPart.module!.compilePrompt(system, catalog) : system;
    const heddle: RequestExtensions = {
      system: compiled || undefined,
      model: entries.findLast(({ model }) => model)?.model,
      responseSchema:
        this.registry.entries<RequestExtensions>().findLast((each) => each.responseSchema)?.responseSchema ??
        catalog?.schema,
      streamState: entries.flatMap(({ streamState = [] }) => streamState),
      threadMetadata: this.registry.entries<ChatOptions>().findLast((each) => each.threadMetadata)
        ?.threadMetadata,
      ...extensions,
    };
    return toOffered(
      tools,
      [...context, ...summaries.flatMap((summarize) => summarize?.(entries) ?? [])],
      heddle,
      Object.assign({}, ...entries.map((each) => each.forwardedProps), forwardedProps),
    );
  }
}
