import type { HeddleError, Warn } from '../errors.js';
import { reuse } from '../json/diff.js';
import { createJsonStream } from '../json/stream.js';
import { isRecord } from '../json/values.js';
import type { Limits } from '../limits.js';
import type { Catalog } from './catalog.js';
import { enter } from './partial.js';
import { createTree, NO_NODES, partsOf, type UiNode, type UiText } from './tree.js';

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

/** Where a tree begins or, without the group, where one may be about to. */
const OPENING = /(\{\s*"|\[\s*\{)|[[{]\s*$/;
const OPENING_FENCE = /```\w*\s*$/;
const POSSIBLE_FENCE = /`{1,3}\w*\s*$/;

const toProse = (text: string): UiText => ({ kind: 'text', key: 'prose', text });

/** Reads a text that only ever grows: first any prose, and then the JSON. */
function createReply(catalog: Catalog, limits: Limits, report: (message: string) => void): UiStream {
  let hasFaults = false;
  const warn = (message: string): void => {
    hasFaults = true;
    report(message);
  };
  const json = createJsonStream({ maxDepth: limits.maxJsonDepth });
  const tree = createTree(catalog, limits, warn);
  let phase: 'prose' | 'json' | 'only-prose' = 'prose';
  let position = 0;
  let prose: UiText | undefined;
  let nodes = NO_NODES;

  function showProse(given: string): void {
    const text = given.trim();
    prose = text ? reuse(prose, toProse(text)) : undefined;
  }

  function readProse(text: string, done: boolean): void {
    const opening = OPENING.exec(text.slice(position));
    position = opening ? position + opening.index : text.length;
    const before = text.slice(0, position);
    if (opening?.[1]) phase = 'json';
    if (phase === 'json' || (done && opening && !before.replace(OPENING_FENCE, '').trim()))
      showProse(before.replace(OPENING_FENCE, ''));
    else showProse(done ? text : before.replace(POSSIBLE_FENCE, ''));
  }

  function readJson(text: string, done: boolean): void {
    json.push(text.slice(position));
    position = text.length;
    const { value, openPath, error } = json;
    const wrapped = isRecord(value) && 'ui' in value;

    if (!wrapped && !nodes.length && (json.done || error?.code === 'invalid')) {
      // JSON that names no component is part of the prose, such as a code sample.
      const name = partsOf([value].flat()[0], undefined, catalog)?.name;
      if (name === undefined || (prose && !catalog.get(name))) return void (phase = 'only-prose');
    }
    if (error?.code === 'invalid') warn(`The rest of a component tree is left out. ${error.message}`);

    const read = (stopped: boolean): readonly UiNode[] =>
      wrapped ? tree.read(value.ui, enter(openPath, 'ui'), stopped) : tree.read(value, openPath, stopped);
    nodes = read(done || !!error);
    if (tree.error) nodes = read(true);
  }

  return {
    update(text, done) {
      if (phase === 'prose') readProse(text, done);
      if (phase === 'json' && !tree.error) readJson(text, done);
      if (phase === 'only-prose') showProse(text);
      if (prose) return [prose, ...nodes];
      // A reply with nothing left to draw would be a blank, so it is shown as it was written.
      return done && hasFaults && !nodes.length ? [toProse(text.trim())] : nodes;
    },
    get error() {
      return tree.error ?? (json.error?.code === 'limit' ? json.error : undefined);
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
      if (!continues) reply = createReply(catalog, options.limits, warnOnce);
      seen = text;
      seenDone = done;
      return (nodes = reuse(nodes, reply.update(text, done)));
    },
    get error() {
      return reply.error;
    },
  };
}
