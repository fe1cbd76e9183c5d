import type { MarkedToken } from 'marked';
import { CODE_RUN_LINES, isOpenFence } from './render.js';

/** The finished start of a list, a table or a code block that is still growing, which need not be read again. */
export interface FinishedPart {
  /** The lines that make what follows read as the same kind of block. */
  readonly opening: string;
  /** Characters of the block's source that are finished, the opening included. */
  readonly length: number;
  /** How many items, rows or runs of lines they hold. */
  readonly count: number;
}

/** For each kind, the way down from its element to the one that holds its items. */
export const ITEMS_PATH: Partial<Record<string, readonly number[]>> = {
  list: [],
  table: [0, 1],
  code: [0, 0],
};

const lengthOf = (parts: readonly string[]): number => parts.reduce((sum, { length }) => sum + length, 0);

export function finishedPart(token: MarkedToken): FinishedPart | undefined {
  if (token.type === 'list') {
    // The last item may yet turn out to be part of the one before it.
    const finished = token.items.slice(0, -2).map(({ raw }) => raw);
    const isVerbatim = finished.length > 0 && token.raw.startsWith(finished.join(''));
    return isVerbatim ? { opening: '', length: lengthOf(finished), count: finished.length } : undefined;
  }
  const isCode = token.type === 'code' && isOpenFence(token);
  if (!isCode && token.type !== 'table') return undefined;
  const lines = token.raw.split(/(?<=\n)/);
  const [head, step] = isCode ? [1, CODE_RUN_LINES] : [2, 1];
  const count = Math.floor((lines.length - head - 2) / step);
  return count > 0
    ? { opening: lines.slice(0, head).join(''), length: lengthOf(lines.slice(0, head + count * step)), count }
    : undefined;
}
