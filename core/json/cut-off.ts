import { Allow, parse } from 'partial-json';
import { tryParse } from './values.js';

/** JSON has no `NaN` or `Infinity`. */
const PARTS = Allow.STR | Allow.NUM | Allow.COLLECTION | Allow.NULL | Allow.BOOL;

/** Reads, once, JSON that may have been cut off. Text that is still arriving is for `createJsonStream`. */
export function parseCutOff(text: string): unknown {
  try {
    return tryParse(text) ?? parse(text, PARTS);
  } catch {
    return undefined;
  }
}
