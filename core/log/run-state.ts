import { applyLenientPatch, PatchedDocument } from '../json/patch.js';
import { share } from '../json/diff.js';
import type { JsonStream } from '../json/stream.js';
import { isRecord, own } from '../json/values.js';
import type { PatchOperation } from '../protocol/types.js';
import { argumentsPart } from '../tools/arguments-part.js';

interface Prediction {
  readonly toolCallId: string;
  readonly argument: unknown;
  readonly json: JsonStream;
  streaming: boolean;
}

const member = (value: unknown, key: string): unknown => (isRecord(value) ? own(value, key) : undefined);

/** The shared state during a run: what the agent has stated, under what its tool arguments predict. */
export class RunState {
  #stated: PatchedDocument;
  #value: unknown;
  #stale = true;
  #rules: Record<string, unknown>[] = [];
  readonly #predictions = new Map<string, Prediction>();

  constructor(state: unknown) {
    this.#stated = new PatchedDocument(state);
  }

  /** The state without predictions, which a failed or stopped run falls back to. */
  get stated(): unknown {
    return this.#stated.read();
  }

  get value(): unknown {
    if (this.#stale) this.#value = this.#predicted();
    this.#stale = false;
    return this.#value;
  }

  replace(snapshot: unknown): void {
    this.#state(share(this.value, snapshot));
  }

  /** @throws If the patch does not apply, and then nothing changes. */
  patch(operations: readonly PatchOperation[]): void {
    this.#stale = true;
    if (!this.#predictions.size) return this.#stated.patch(operations);
    try {
      this.#state(applyLenientPatch(this.stated ?? {}, operations));
    } catch {
      // The agent may take its prediction for granted, and patch inside it.
      this.#state(applyLenientPatch(this.value, operations));
    }
  }

  /** Takes the value of a `PredictState` event. */
  addRules(rules: unknown): void {
    if (Array.isArray(rules)) this.#rules.push(...rules.filter(isRecord));
  }

  startCall(toolCallId: string, name: string): void {
    for (const { tool, state_key: key, tool_argument: argument } of this.#rules) {
      if (tool !== name || typeof key !== 'string') continue;
      const json = argumentsPart.module!.createJsonStream();
      this.#predictions.set(key, { toolCallId, argument, json, streaming: true });
    }
  }

  /** Takes the next part of a call's arguments, or their end. */
  continueCall(toolCallId: string, delta?: string): void {
    for (const prediction of this.#predictions.values()) {
      if (prediction.toolCallId !== toolCallId) continue;
      if (delta === undefined) prediction.streaming = false;
      else prediction.json.push(delta);
      this.#stale = true;
    }
  }

  #state(next: unknown): void {
    for (const [key, { streaming }] of this.#predictions) {
      const before = member(this.stated, key);
      if (!streaming && share(before, member(next, key)) !== before) this.#predictions.delete(key);
    }
    this.#stated = new PatchedDocument(next);
    this.#stale = true;
  }

  #predicted(): unknown {
    let state = this.stated;
    for (const [key, { argument, json }] of this.#predictions) {
      const value = typeof argument === 'string' ? member(json.value, argument) : json.value;
      if (value !== undefined) state = { ...(isRecord(state) && state), [key]: value };
    }
    return state === this.stated ? state : share(this.#value, state);
  }
}
