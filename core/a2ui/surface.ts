import { DataModel } from '@a2ui/web_core/state';
import { messageOf } from '../errors.js';
import { isEqual, isRecord } from '../json/values.js';
import { isShallowEqual } from '../store.js';
import { MAX_DEPTH, quote, refuse } from './limits.js';
import type { Operation, Version } from './operations.js';

/** A component as the agent wrote it. */
export interface Definition {
  readonly type: string;
  readonly catalogId: unknown;
  readonly version: Version;
  readonly props: Readonly<Record<string, unknown>>;
}

/** An operation, and the activity that brought it. */
export interface Change {
  readonly activityId: string;
  readonly operation: Operation;
}

/** What the user has entered, over the value that was there. */
interface Edit {
  readonly value: unknown;
  base: unknown;
}

function checked(path: unknown): string {
  if (typeof path !== 'string') refuse(`A path must be a string, not ${quote(path)}.`);
  if (path.split('/').length > MAX_DEPTH) refuse(`A path has more than ${MAX_DEPTH} segments.`);
  return path;
}

/**
 * A surface's components and data: what the agent has sent, with what the user has entered in between. It is built
 * anew whenever the agent's part changes, so a snapshot that repeats or revises that part loses none of the user's.
 */
export class Surface {
  components = new Map<string, Definition>();
  /** Why some of the agent's changes were left out. */
  problems: string[] = [];
  /** Grows with every change. */
  revision = 0;
  #data = new DataModel();
  #changes: readonly Change[] = [];
  /** By the activity that was the latest when they were made, and then by path. */
  readonly #edits = new Map<string, Map<string, Edit>>();
  /** For inputs whose value is not bound. */
  readonly #locals = new Map<string, Edit>();

  constructor(readonly id: string) {}

  get creation(): Operation {
    return this.#changes[0]!.operation;
  }

  /** The value is the data model's own, and may change. */
  read(path: string): unknown {
    return this.#data.get(checked(path));
  }

  write(path: string, value: unknown): void {
    const { activityId } = this.#changes.at(-1)!;
    const edits = this.#edits.get(activityId) ?? new Map<string, Edit>();
    const { base } = edits.get(path) ?? { base: structuredClone(this.read(path)) };
    this.#set(path, value);
    // Paths may overlap, so the latest edit goes last.
    edits.delete(path);
    this.#edits.set(activityId, edits.set(path, { value: structuredClone(value), base }));
    this.revision++;
  }

  /** What the user has put in place of a literal, for as long as the agent keeps to that. */
  readLocal(key: string, base: unknown): unknown {
    const edit = this.#locals.get(key);
    return edit && isEqual(edit.base, base) ? edit.value : undefined;
  }

  writeLocal(key: string, base: unknown, value: unknown): void {
    this.#locals.set(key, { value, base });
    this.revision++;
  }

  /** Takes all that the agent has said of this surface, from its creation on. */
  follow(changes: readonly Change[]): void {
    const operationsOf = (list: readonly Change[]): Operation[] => list.map(({ operation }) => operation);
    if (isShallowEqual(operationsOf(changes), operationsOf(this.#changes))) return;
    this.#changes = changes;
    this.#data = new DataModel();
    this.components = new Map();
    this.problems = [];
    this.revision++;
    changes.forEach(({ activityId, operation }, index) => {
      this.#attempt(() => this.#apply(operation));
      if (changes[index + 1]?.activityId !== activityId) this.#replay(this.#edits.get(activityId));
    });
  }

  #apply({ kind, version, body }: Operation): void {
    if (kind === 'updateDataModel') return this.#set(body.path ?? '/', body.value, version === '0.9');
    if (body.dataModel !== undefined) this.#set('/', body.dataModel);
    if (kind === 'createSurface' && body.components === undefined) return;
    if (!Array.isArray(body.components)) refuse(`${kind} needs a list of components.`);
    for (const component of body.components) {
      const {
        id,
        component: type,
        catalogId,
        ...props
      } = isRecord(component) ? component : { id: undefined };
      if (typeof id === 'string' && typeof type === 'string')
        this.components.set(id, { type, catalogId, version, props });
      else this.problems.push('Each component needs an id and a component name.');
    }
  }

  /** An edit stands unless the agent has since changed the very value that it replaced. */
  #replay(edits = new Map<string, Edit>()): void {
    for (const [path, edit] of edits) {
      const theirs = this.read(path);
      if (edit.base !== undefined && theirs !== undefined && !isEqual(theirs, edit.base)) edits.delete(path);
      else edit.base ??= structuredClone(theirs);
    }
    for (const [path, { value }] of edits) this.#attempt(() => this.#set(path, value));
  }

  /** The data model writes into what it is given, and the thread's messages must stay as they are. */
  #set(path: unknown, value: unknown, keepsNull = true): void {
    this.#data.set(checked(path), structuredClone(value), keepsNull);
  }

  #attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.problems.push(messageOf(error));
    }
  }
}
