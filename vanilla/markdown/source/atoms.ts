import type { Tree } from '../tree.js';

export interface Maths {
  readonly tex: string;
  readonly isDisplay: boolean;
  /** Its closing delimiter is still to come. */
  readonly isOpen: boolean;
}

export interface Code {
  /** What follows the opening fence: a language, and perhaps more. */
  readonly info: string;
  readonly text: string;
  readonly isOpen: boolean;
}

/** A piece of a reply that Markdown's rules do not enter. `raw` is how it was written. */
export type Atom = { readonly raw: string } & (
  | { readonly kind: 'text' | 'url' }
  | { readonly kind: 'note'; readonly label: string }
  | ({ readonly kind: 'maths' } & Maths)
  | ({ readonly kind: 'code' } & Code)
  // What is finished and on the page already.
  | { readonly kind: 'drawn'; readonly trees: readonly Tree[] }
);

/** Unicode keeps these two characters for a program's own use. The lexer takes them for letters. */
export const STAND_IN = /\ufdd0(\d+)\ufdd1/g;
const ONLY_STAND_IN = /^\ufdd0(\d+)\ufdd1$/;

/** The atoms of one text. In what the lexer reads, a short stand-in takes the place of each. */
export class Atoms {
  readonly list: (Atom | undefined)[] = [];

  /** Gives the stand-in. */
  add(atom: Atom): string {
    return `\ufdd0${this.list.push(atom) - 1}\ufdd1`;
  }

  /** Gives a stand-in for text that must show as it is. */
  text(raw: string): string {
    return this.add({ kind: 'text', raw });
  }

  /** Gives the stand-in of a whole block. It is a heading, which is one line and may stand beside any block. */
  block(atom: Atom): string {
    return `# ${this.add(atom)}`;
  }

  /** The atom that a text stands for, if it is nothing but a stand-in. */
  of(text: string): Atom | undefined {
    return this.list[Number(ONLY_STAND_IN.exec(text)?.[1])];
  }

  /** A text as it was written. */
  restore(text: string): string {
    return text.replace(STAND_IN, (_, index) => this.list[index]!.raw);
  }

  /** Forgets the atoms of a text that will not be read again. */
  drop(text: string): void {
    for (const [, index] of text.matchAll(STAND_IN)) this.list[Number(index)] = undefined;
  }
}
