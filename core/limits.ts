import { HeddleError } from './errors.js';

/** Bounds on what an agent may send. Past one, Heddle refuses with a `limit` error that names it. */
export interface Limits {
  /** Characters in one event. Default 8 Mi. */
  readonly maxEventSize: number;
  /** Nesting of streamed JSON: tool arguments, component trees and structured output. Default 128. */
  readonly maxJsonDepth: number;
  /** Components in one tree. Default 5,000. */
  readonly maxUiNodes: number;
  /** Rounds of tool calls that answer one message. Default 20. */
  readonly maxToolRounds: number;
}

export const DEFAULT_LIMITS: Limits = {
  maxEventSize: 8 << 20,
  maxJsonDepth: 128,
  maxUiNodes: 5000,
  maxToolRounds: 20,
};

/**
 * The characters by which an event may pass `maxEventSize`. Backends repeat a request in their snapshots, files
 * included, and one event may hold it three times: as a step's input, its output and its state.
 */
export const roomForEchoes = (request: string): number => (request.length < 1 << 16 ? 0 : 3 * request.length);

export const eventTooLarge = (maxEventSize: number): HeddleError =>
  new HeddleError('limit', `An event is longer than ${maxEventSize} characters (maxEventSize).`);
