import type { HeddleError } from '../errors.js';
import { JsonParser } from '../json/stream.js';
import { isRecord } from '../json/values.js';
import type { Limits } from '../limits.js';
import type { Catalog } from './catalog.js';
import { enter } from './partial.js';
import { createTree, NO_NODES, partsOf, type Tally, type Tree, type UiNode } from './tree.js';

/** Where prose goes on after a tree that broke: a line or a sentence that is no JSON, or another tree. */
const AFTER_BROKEN_TREE = /(?<=\n|[\]}] )[^\s"[\]{},]|\{\s*"ui"/g;
const LONGEST_OPENING = 24;

/** JSON that opens a reply is meant as a tree, and JSON in a code span never is. */
type Setting = 'alone' | 'in-prose' | 'quoted';

/** One JSON value in a reply. It may turn out to be a tree, or else part of the prose. */
export class Candidate {
  /** What is wrong with it, if it is a tree. */
  readonly faults: string[] = [];
  nodes = NO_NODES;
  isTree = false;
  #hasFaults = false;
  /** How far the text after a break has been searched, short of what may be the start of a tree. */
  #searched = 0;
  readonly #json: JsonParser;
  readonly #tree: Tree;

  constructor(
    private readonly catalog: Catalog,
    limits: Limits,
    private readonly start: Tally,
    private readonly setting: Setting,
  ) {
    this.#json = new JsonParser(limits.maxJsonDepth);
    this.#tree = createTree(catalog, limits, (message) => this.#note(message), start);
  }

  /** Takes the reply from the start of the JSON on. Once it is known, returns how much of that this covers. */
  read(written: string, done: boolean): number | undefined {
    const json = this.#json;
    json.push(written.slice(json.offset));
    if (this.setting !== 'quoted' && !this.#tree.error) this.#readTree(done);
    if (json.done) return json.offset;
    if (!json.error && !done) return undefined;
    // JSON that broke may have run into a tree, so the search goes on inside it.
    if (!this.isTree) return 1;
    AFTER_BROKEN_TREE.lastIndex = Math.max(json.offset, this.#searched);
    this.#searched = written.length - LONGEST_OPENING;
    return AFTER_BROKEN_TREE.exec(written)?.index ?? (done ? written.length : undefined);
  }

  #readTree(done: boolean): void {
    const { value, openPath, error } = this.#json;
    const tree = this.#tree;
    if (error?.code === 'invalid') this.#note(`The rest of a component tree is left out. ${error.message}`);
    const ui = isRecord(value) ? value.ui : undefined;
    const read = (stopped: boolean): readonly UiNode[] =>
      ui === undefined ? tree.read(value, openPath, stopped) : tree.read(ui, enter(openPath, 'ui'), stopped);
    let nodes = read(done || !!error);
    if (tree.error) nodes = read(true);
    this.isTree =
      nodes.some(({ kind }) => kind === 'component') ||
      (Array.isArray(ui) &&
        (this.setting === 'alone' || ui.some((item) => partsOf(item, undefined, this.catalog))));
    this.nodes = this.isTree ? nodes : NO_NODES;
  }

  /** What shows for a tree that has ended with nothing to draw. */
  standIn(written: string): UiNode[] {
    if (!this.#hasFaults && !this.end.count) return [];
    const text = this.#hasFaults ? written : '';
    return [{ kind: 'text', key: `${this.start.place}.undrawable`, text, undrawable: true }];
  }

  get end(): Tally {
    return this.#tree.end;
  }

  /** The limit that it went past, if any. */
  get error(): HeddleError | undefined {
    return this.#tree.error ?? (this.#json.error?.code === 'limit' ? this.#json.error : undefined);
  }

  #note(fault: string): void {
    this.#hasFaults = true;
    this.faults.push(fault);
  }
}
