import type { HeddleError, Warn } from '../errors.js';
import { reuse } from '../json/diff.js';
import type { Limits } from '../limits.js';
import { Candidate } from './candidate.js';
import type { Catalog } from './catalog.js';
import { Prose } from './prose.js';
import { NO_NODES, type Tally, type UiNode } from './tree.js';

export type { UiElement, UiNode, UiText } from './tree.js';

/** Follows one reply as it grows, and gives the nodes to draw. */
export interface UiStream {
  /**
   * Takes the whole text so far and reads only what is new; a text that is no continuation starts it over.
   * Returns the same array for as long as nothing visible changes.
   */
  update(text: string, done: boolean): readonly UiNode[];
  /** The `limit` error, once the reply is too deep or has too many components. The nodes so far stay. */
  readonly error: HeddleError | undefined;
}

/** Where a tree may begin or, without the group, where one may be about to. */
const OPENING = /(\{\s*"|\[\s*\{)|[[{]\s*$/;
/** A reply that is nothing but the first characters of a tree. */
const CUT_OFF_AT_ONCE = /^\s*(```\w*\s*)?\{\s*("(ui?("\s*:?\s*)?)?)?$/;
/** JSON that is this long and still shows no sign of being a tree streams as prose, such as a code sample. */
const SAMPLE_LENGTH = 80;

/** Reads a text that only ever grows: prose, with any number of trees in it. */
function createReply(catalog: Catalog, limits: Limits, warn: (message: string) => void): UiStream {
  const prose = new Prose();
  /** The nodes before the current stretch of prose. */
  let settled = NO_NODES;
  let tally: Tally = { place: 0, count: 0 };
  let position = 0;
  /** The JSON that starts at `position`. */
  let candidate: Candidate | undefined;
  let error: HeddleError | undefined;

  /** Moves to the next place where a tree may start. */
  function findJson(text: string): Candidate | undefined {
    const opening = OPENING.exec(text.slice(position));
    position = opening ? position + opening.index : text.length;
    if (!opening?.[1]) return undefined;
    const isAlone = !text.slice(0, position).trim();
    const isQuoted = /\s`$/.test(text.slice(Math.max(0, position - 2), position));
    return new Candidate(catalog, limits, tally, isAlone ? 'alone' : isQuoted ? 'quoted' : 'in-prose');
  }

  return {
    update(text, done) {
      if (CUT_OFF_AT_ONCE.test(text)) return NO_NODES;
      for (; (candidate ??= findJson(text)); candidate = undefined) {
        const written = text.slice(position);
        const length = candidate.read(written, done);
        const { isTree, nodes } = candidate;
        if (isTree) {
          candidate.faults.splice(0).forEach(warn);
          error ??= candidate.error;
        }
        if (length === undefined) {
          const isSample = !isTree && written.length > SAMPLE_LENGTH;
          return [...settled, ...(isSample ? prose.rest(text) : prose.before(text, position)), ...nodes];
        }
        if (isTree) {
          const drawn = nodes.length ? nodes : candidate.standIn(written.slice(0, length).trim());
          tally = { ...candidate.end, place: candidate.end.place + 1 };
          settled = [...settled, ...prose.end(text, position, position + length, tally.place), ...drawn];
        }
        position += length;
      }
      return [...settled, ...(done ? prose.rest(text) : prose.before(text, position))];
    },
    get error() {
      return error;
    },
  };
}

/** Turns a model's reply into component nodes as it streams. What the catalog does not allow is left out. */
export function createUiStream(catalog: Catalog, options: { limits: Limits; warn: Warn }): UiStream {
  const warned = new Set<string>();
  const warnOnce = (message: string): void => {
    if (warned.has(message)) return;
    warned.add(message);
    options.warn({ code: 'component', message });
  };

  let reply = createReply(catalog, options.limits, warnOnce);
  let seen = '';
  let seenDone = false;
  let nodes = NO_NODES;

  return {
    update(text, done) {
      if (text === seen && done === seenDone) return nodes;
      // Comparing a slice is many times faster than `startsWith` on a long text.
      const continues = text.slice(0, seen.length) === seen;
      if (!continues || seenDone) reply = createReply(catalog, options.limits, warnOnce);
      seen = text;
      seenDone = done;
      return (nodes = reuse(nodes, reply.update(text, done)));
    },
    get error() {
      return reply.error;
    },
  };
}
