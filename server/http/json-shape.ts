import { HeddleError } from 'heddle';
import type { RuntimeLimits } from '../options.js';

const [QUOTE, COMMA, BACKSLASH, OPEN, CLOSE] = [...'",\\{}'].map((character) => character.charCodeAt(0));
/** This bit is all that tells `[` from `{`, and `]` from `}`. */
const BRACE_BIT = 0x20;
/** An object or an array takes about as much memory as this many plain values. */
const CONTAINER_WEIGHT = 4;

function endOfString(bytes: Buffer, start: number): number {
  for (let end = bytes.indexOf(QUOTE!, start); end >= 0; end = bytes.indexOf(QUOTE!, end + 1)) {
    let slashes = 0;
    while (bytes[end - 1 - slashes] === BACKSLASH) slashes++;
    if (slashes % 2 === 0) return end;
  }
  return bytes.length;
}

/** Refuses JSON, before it is parsed, whose values would take memory out of all proportion to its size. */
export function checkShape(bytes: Buffer, { maxJsonDepth, maxRequestValues }: RuntimeLimits): void {
  let depth = 0;
  let values = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at]!;
    if (byte === QUOTE) at = endOfString(bytes, at + 1);
    else if (byte === COMMA) values++;
    else if ((byte | BRACE_BIT) === CLOSE) depth--;
    else if ((byte | BRACE_BIT) === OPEN) {
      values += CONTAINER_WEIGHT;
      if (++depth > maxJsonDepth)
        throw new HeddleError(
          'limit',
          `The request nests deeper than ${maxJsonDepth} levels (maxJsonDepth).`,
        );
    }
    if (values > maxRequestValues)
      throw new HeddleError(
        'limit',
        `The request has more than ${maxRequestValues} values (maxRequestValues).`,
      );
  }
}
