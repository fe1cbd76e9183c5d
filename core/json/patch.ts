import { HeddleError, messageOf } from '../errors.js';
import type { PatchOperation } from '../protocol/types.js';
import { type Container, isEqual, isRecord, own, setOwn, shallowCopy } from './values.js';

const INDEX = /^(0|[1-9]\d*)$/;

function refuse(reason: string): never {
  throw new Error(reason);
}

export function parsePointer(pointer: unknown): string[] {
  if (typeof pointer !== 'string' || !/^(\/|$)/.test(pointer)) refuse('a path must be "" or start with "/"');
  return pointer
    .split('/')
    .slice(1)
    .map((token) => (token.includes('~') ? token.replaceAll('~1', '/').replaceAll('~0', '~') : token));
}

export function memberOf(parent: unknown, key: string): unknown {
  if (Array.isArray(parent)) return INDEX.test(key) ? parent[+key] : undefined;
  return isRecord(parent) ? own(parent, key) : undefined;
}

/** @param copies Containers that nobody else has seen, and so may change in place. It gains those that are made. */
function patch<T>(
  document: T,
  operations: readonly PatchOperation[],
  lenient: boolean,
  copies = new Set<unknown>(),
): T {
  // With the document as a member of a holder, the root needs no special case.
  const holder = { document };
  const locate = (pointer: unknown): string[] => ['document', ...parsePointer(pointer)];

  function read(path: string[]): unknown {
    const value = path.reduce(memberOf, holder);
    return value === undefined ? refuse('nothing is there') : value;
  }

  function writableParent(path: string[]): Container {
    let parent: Container = holder;
    for (const key of path.slice(0, -1)) {
      let child = memberOf(parent, key);
      if (typeof child !== 'object' || !child) refuse('its parent is not an object or an array');
      if (!copies.has(child)) {
        copies.add((child = shallowCopy(child as Container)));
        setOwn(parent, key, child);
      }
      parent = child as Container;
    }
    return parent;
  }

  function add(path: string[], value: unknown): void {
    const parent = writableParent(path);
    const key = path.at(-1)!;
    if (!Array.isArray(parent)) setOwn(parent, key, value);
    else if (key === '-') parent.push(value);
    else if (INDEX.test(key) && +key <= parent.length) parent.splice(+key, 0, value);
    else refuse('the array has no such index');
  }

  function remove(path: string[]): unknown {
    const value = read(path);
    const parent = writableParent(path);
    if (Array.isArray(parent)) parent.splice(+path.at(-1)!, 1);
    else delete parent[path.at(-1)!];
    return value;
  }

  function apply(operation: PatchOperation): void {
    const path = locate(operation.path);
    const given = (): unknown =>
      'value' in operation && operation.value !== undefined ? operation.value : refuse('it has no value');

    switch (operation.op) {
      case 'add':
        return add(path, given());
      case 'remove':
        return void remove(path);
      case 'replace':
        if (lenient && path.reduce(memberOf, holder) === undefined) return add(path, given());
        if (read(path) !== given()) setOwn(writableParent(path), path.at(-1)!, given());
        return;
      case 'move':
        if (operation.path.startsWith(`${operation.from}/`)) refuse('a value cannot move into itself');
        return add(path, remove(locate(operation.from)));
      case 'copy': {
        const value = read(locate(operation.from));
        // The value is about to have two parents, so nothing in it may change in place any more.
        if (copies.has(value)) copies.clear();
        return add(path, value);
      }
      case 'test':
        if (!isEqual(read(path), given())) refuse('the value differs');
        return;
      default:
        refuse('there is no such operation');
    }
  }

  if (!Array.isArray(operations)) throw new HeddleError('invalid', 'A JSON Patch must be an array.');
  operations.forEach((operation: PatchOperation, index) => {
    try {
      apply(operation);
    } catch (error) {
      const what = `${operation?.op} "${operation?.path}"`;
      throw new HeddleError('invalid', `Patch operation ${index} (${what}) failed: ${messageOf(error)}.`);
    }
  });
  return holder.document;
}

/**
 * Applies a JSON Patch (RFC 6902). The result shares all that did not change with `document`, which is never
 * mutated. Throws an `invalid` {@link HeddleError} if any operation fails.
 *
 * @example
 * applyPatch({ lights: [] }, [{ op: 'add', path: '/lights/-', value: 'kitchen' }]);
 */
export function applyPatch<T>(document: T, operations: readonly PatchOperation[]): T {
  return patch(document, operations, false);
}

/** Like `applyPatch`, but `replace` on a missing key counts as `add`, which is how many backends use it. */
export function applyLenientPatch<T>(document: T, operations: readonly PatchOperation[]): T {
  return patch(document, operations, true);
}

/** So many patches are kept for a rollback, at most. */
const MAX_UNREAD = 1000;

/** A document under lenient patches. Between two reads a container is copied once, however often it changes. */
export class PatchedDocument {
  #lastRead: unknown;
  #draft: unknown;
  #unread: (readonly PatchOperation[])[] = [];
  readonly #copies = new Set<unknown>();

  constructor(document: unknown) {
    this.#lastRead = this.#draft = document;
  }

  /** What this gives is never mutated. */
  read(): unknown {
    this.#unread = [];
    this.#copies.clear();
    return (this.#lastRead = this.#draft);
  }

  /** @throws If the patch does not apply, and then nothing changes. */
  patch(operations: readonly PatchOperation[]): void {
    try {
      this.#draft = patch(this.#draft ?? {}, operations, true, this.#copies);
    } catch (error) {
      // Its first operations may have changed the draft in place, so that is made again without them.
      this.#draft = this.#unread.reduce(
        (draft, each) => applyLenientPatch(draft ?? {}, each),
        this.#lastRead,
      );
      this.read();
      throw error;
    }
    if (this.#unread.push(operations) > MAX_UNREAD) this.read();
  }
}
