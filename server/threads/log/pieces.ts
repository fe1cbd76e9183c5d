import type { Piece } from '#log';

/** The shortest stretch that is looked for. */
const BLOCK = 32;
const FACTOR = 16_777_619;
const LEADING_FACTOR = Array.from({ length: BLOCK }).reduce<number>((power) => Math.imul(power, FACTOR), 1);
/** Hashes are cut to the size that V8 keeps unboxed. */
const SMALL = 0x3fffffff;

function hashAt(text: string, start: number): number {
  let hash = 0;
  for (let at = start; at < start + BLOCK; at++) hash = (Math.imul(hash, FACTOR) + text.charCodeAt(at)) | 0;
  return hash;
}

function blocksOf(base: string): Map<number, number> {
  const starts = new Map<number, number>();
  for (let start = base.length - (base.length % BLOCK) - BLOCK; start >= 0; start -= BLOCK)
    starts.set(hashAt(base, start) & SMALL, start);
  return starts;
}

/** Cuts a text into stretches of a base and what is new, in linear time, by a rolling hash. */
export function piecesOf(text: string, base: string): Piece[] {
  if (text === base) return [[0, text.length]];
  const blocks = blocksOf(base);
  const pieces: Piece[] = [];
  let done = 0;
  let at = 0;
  let hash = hashAt(text, 0);
  while (blocks.size && at + BLOCK <= text.length) {
    const found = blocks.get(hash & SMALL);
    let ahead = 0;
    if (found !== undefined) while (text.charCodeAt(at + ahead) === base.charCodeAt(found + ahead)) ahead++;
    if (found === undefined || ahead < BLOCK) {
      hash =
        (Math.imul(hash, FACTOR) +
          text.charCodeAt(at + BLOCK) -
          Math.imul(text.charCodeAt(at), LEADING_FACTOR)) |
        0;
      at++;
      continue;
    }
    let behind = 0;
    while (at - behind > done && text.charCodeAt(at - behind - 1) === base.charCodeAt(found - behind - 1))
      behind++;
    if (at - behind > done) pieces.push(text.slice(done, at - behind));
    pieces.push([found - behind, behind + ahead]);
    done = at += ahead;
    hash = hashAt(text, at);
  }
  if (done < text.length) pieces.push(text.slice(done));
  return pieces;
}
