import type { AgentEvent } from 'heddle';
import { unpack, type Checkpoint, type PackedEvent, type Packing } from '#log';
import { piecesOf } from './pieces.js';

/** A shorter event is not worth packing. */
const SHORTEST = 1024;
/** Messages, states and other events each have a base, which lasts from run to run. */
const KINDS = 3;

/** A checkpoint as it is stored: with what its run changed in the lasting bases. */
export type KeptCheckpoint = Checkpoint & { readonly packedBases?: readonly Packing[] };

export const isPacked = (json: string): boolean => json.startsWith('{"type":"PACKED"');

export const mayHaveBases = (checkpoint: string): boolean => checkpoint.includes('"packedBases"');

/** The JSON of a stored event, as it was before packing. */
export const unpacked = (bases: string[], json: string): string =>
  isPacked(json) ? unpack(bases, JSON.parse(json) as PackedEvent) : json;

function kindOf(event: AgentEvent): number | undefined {
  const { type } = event;
  if (type === 'MESSAGES_SNAPSHOT') return 0;
  if (type === 'STATE_SNAPSHOT' || (type === 'RUN_STARTED' && event.input?.state)) return 1;
  if (type.startsWith('RUN_') || 'delta' in event) return undefined;
  return type === 'RAW' || type === 'ACTIVITY_SNAPSHOT' || event.rawEvent ? 2 : undefined;
}

/** Packs the events of one run. Only the writer chooses bases, so these rules are no part of the stored format. */
export class Packer {
  readonly #bases: string[];

  /** @param before The bases as the run began. @param now The same, for a run that has events already. */
  constructor(
    private readonly before: readonly string[],
    now = before,
  ) {
    this.#bases = now.slice(0, KINDS);
  }

  pack(event: AgentEvent, json: string): string {
    const kind = json.length < SHORTEST ? undefined : kindOf(event);
    if (kind === undefined) return json;
    const bases = this.#bases;
    // Graphs send one node's output between whole states. That must not push the whole one out.
    const into = 2 * json.length < (bases[kind]?.length ?? 0) ? kind + KINDS : kind;
    const [shortest] = [...new Set([kind, into])]
      .map((from) =>
        JSON.stringify({ type: 'PACKED', from, into, pieces: piecesOf(json, bases[from] ?? '') }),
      )
      .sort((a, b) => a.length - b.length);
    bases[into] = json;
    return shortest!;
  }

  keep(checkpoint: Checkpoint): KeptCheckpoint {
    const packedBases = this.#bases
      .slice(0, KINDS)
      .flatMap((text, at) =>
        text && text !== this.before[at]
          ? { from: at, into: at, pieces: piecesOf(text, this.before[at] ?? '') }
          : [],
      );
    return packedBases.length ? { ...checkpoint, packedBases } : checkpoint;
  }
}
