import { isKept, type Tree } from './tree.js';

export const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdcf\ufdf0-\ufdff\ufe70-\ufefc]/;
/** How much of one run of text is counted. */
const SAMPLE = 2000;

/** By how many right-to-left words outnumber the others. Code, maths and addresses have a direction of their own. */
export function leanOf(trees: readonly Tree[]): number {
  let lean = 0;
  for (const tree of trees) {
    if (typeof tree === 'string')
      for (const word of tree.slice(0, SAMPLE).match(/\p{L}[\p{L}\p{M}]*/gu) ?? [])
        lean += RIGHT_TO_LEFT.test(word) ? 1 : -1;
    else if (isKept(tree)) lean += tree.lean;
    else if (!tree.attributes?.dir) lean += leanOf(tree.children);
  }
  return lean;
}

/** The main script decides. With a tie, the first letter does. */
export function directionOf(tree: Tree): string {
  const lean = leanOf([tree]);
  return lean > 0 ? 'rtl' : lean < 0 ? 'ltr' : 'auto';
}
