import { Observable, Subject } from 'rxjs';
import type { StateStream } from '../protocol/types.js';
import type { ComponentDefinition } from '../ui/component.js';
import type { AnyTool } from './tool.js';

/** Something that the app tells the agent with every run, and that the agent cannot change. */
export interface ContextEntry {
  readonly description: string;
  /** Sent as JSON, or as it is if it is a string. */
  readonly value: unknown;
}

/** A message that the user can send with one click. */
export interface Suggestion {
  readonly title: string;
  readonly message: string;
}

/** Fixed suggestions, or instructions for the agent to write some. */
export interface SuggestionsConfig {
  readonly suggestions?: readonly Suggestion[];
  /** Has the agent write suggestions after each turn, in this spirit. */
  readonly instructions?: string;
  /** How many the agent writes. Default 3. */
  readonly maxSuggestions?: number;
  /** The default is `after-first-message` with `instructions`, and `before-first-message` without. */
  readonly available?: 'before-first-message' | 'after-first-message' | 'always' | 'disabled';
}

/** What one part of an app gives to a chat. */
export interface Registration {
  /** In a client's registry, keeps this to the chats of one agent. */
  readonly agentId?: string;
  readonly tools?: readonly AnyTool[];
  /** With any components, the agent replies with trees of them, which arrive as `message.ui`. */
  readonly components?: readonly ComponentDefinition[];
  readonly context?: readonly ContextEntry[];
  /** Instructions for the model. An agent on a runtime heeds them only if its options allow it. */
  readonly system?: string;
  /** The model to ask for. An agent on a runtime heeds it only if its options allow it. */
  readonly model?: string;
  /** The shared state of a thread that has none yet. */
  readonly initialState?: unknown;
  /** Tool arguments to copy into the shared state as they stream. */
  readonly streamState?: readonly StateStream[];
  readonly suggestions?: SuggestionsConfig;
  /** Shows the chat's events and snapshots under this name in the Redux DevTools extension. */
  readonly debugName?: string;
  /** Passed to the agent untouched. */
  readonly forwardedProps?: Readonly<Record<string, unknown>>;
}

/** All that is registered. Of two tools or components with one name, the later counts. */
export type RegistrySnapshot = Required<Pick<Registration, 'tools' | 'components' | 'context'>>;

/** The tools, components and context on offer. They may change while a chat lives. */
export interface Registry {
  readonly snapshot: RegistrySnapshot;
  readonly snapshot$: Observable<RegistrySnapshot>;
  /**
   * Adds a registration, and returns the function that removes it. A function is read anew for every run, so
   * what it gives is always current.
   *
   * @example
   * const remove = client.registry.add(() => ({ context: [{ description: 'The open page', value: page }] }));
   */
  add(registration: Registration | (() => Registration)): () => void;
}

const byName = <T extends { readonly name: string }>(items: readonly T[]): T[] => [
  ...new Map(items.map((item) => [item.name, item])).values(),
];

/** A client's registry or, with a parent, a chat's. Other parts of Heddle register more than `Registration` lists. */
export class RegistryNode implements Registry {
  readonly #sources = new Set<{ readonly read: () => Registration }>();
  readonly #changed$ = new Subject<void>();

  /** Fires when this registry or its parent may hold something else. */
  readonly changes$: Observable<void> = new Observable((subscriber) => {
    subscriber.add(this.parent?.changes$.subscribe(() => subscriber.next()));
    return this.#changed$.subscribe(() => subscriber.next());
  });

  readonly snapshot$ = new Observable<RegistrySnapshot>((subscriber) => {
    subscriber.next(this.snapshot);
    return this.changes$.subscribe(() => subscriber.next(this.snapshot));
  });

  constructor(
    private readonly parent?: RegistryNode,
    private readonly agentId?: string,
  ) {}

  get snapshot(): RegistrySnapshot {
    const entries = this.entries();
    return {
      tools: byName(entries.flatMap(({ tools = [] }) => tools)),
      components: byName(entries.flatMap(({ components = [] }) => components)),
      context: entries.flatMap(({ context = [] }) => context),
    };
  }

  /** The current registrations, the client's first. `Extra` names the further keys that the caller looks for. */
  entries<Extra = unknown>(): (Registration & Partial<Extra>)[] {
    const inherited = this.parent
      ?.entries<Extra>()
      .filter(({ agentId }) => !agentId || agentId === this.agentId);
    return [
      ...(inherited ?? []),
      ...[...this.#sources].map(({ read }) => read() as Registration & Partial<Extra>),
    ];
  }

  add(registration: Registration | (() => Registration)): () => void {
    const source = { read: typeof registration === 'function' ? registration : () => registration };
    this.#sources.add(source);
    this.refresh();
    return () => {
      if (this.#sources.delete(source)) this.refresh();
    };
  }

  /** Says that a registered function now gives something else. */
  refresh(): void {
    this.#changed$.next();
  }
}
