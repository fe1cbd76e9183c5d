// Some backends repeat the whole thread in each snapshot. The log keeps such an event as the pieces of its JSON text:
// what is new, and stretches of an earlier event. Both ends keep a few earlier texts, the bases, in numbered places.

/** New text, or the start and the length of a stretch of the base. */
export type Piece = string | readonly [start: number, length: number];

/** A text that is made from the base at `from`, and that then becomes the base at `into`. */
export interface Packing {
  readonly from: number;
  readonly into: number;
  readonly pieces: readonly Piece[];
}

/** Stands in the log for one AG-UI event. */
export interface PackedEvent extends Packing {
  readonly type: 'PACKED';
}

export function unpack(bases: string[], { from, into, pieces }: Packing): string {
  const base = bases[from] ?? '';
  return (bases[into] = pieces
    .map((piece) => (typeof piece === 'string' ? piece : base.slice(piece[0], piece[0] + piece[1])))
    .join(''));
}
