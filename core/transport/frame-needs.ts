// What a frame of a stored thread may have to wait for, before it is folded.
import { Observable } from 'rxjs';
import type { HeddleError } from '../errors.js';
import { hasFileMarks } from '../log/file-marks.js';
import type { Part } from '../part.js';
import type { AgentEvent } from '../protocol/types.js';
import type { Received } from './frames.js';
import { foldPart } from './parts.js';

const isText = (event: AgentEvent): boolean =>
  'delta' in event && typeof event.delta === 'string' && !event.metadata;

export function hasFiles(frame: Received): boolean {
  const mayHave = frame.type === 'checkpoints' || (frame.type === 'events' && !frame.events.every(isText));
  return mayHave && hasFileMarks(JSON.stringify(frame));
}

/** A part that a frame's events cannot be folded without, and that is not here. */
export function missingFoldPart(frame: Received): Part<unknown> | undefined {
  if (frame.type !== 'events' || !frame.events.length) return undefined;
  const fold = foldPart.module;
  return fold ? frame.events.map(fold.partFor).find((part) => part && !part.module) : foldPart;
}

/** Completes once a part is here. If it does not come at once, the thread hears why, and the attempts go on. */
export const arrivalOf = (part: Part<unknown>): Observable<Received> =>
  new Observable((subscriber) => {
    part.load().catch(({ code, message }: HeddleError) => subscriber.next({ type: 'error', code, message }));
    return part.use(() => subscriber.complete());
  });
