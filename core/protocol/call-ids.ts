import { isRecord, toText, tryParse } from '../json/values.js';
import { familyOf, isSameCall, isSameJson, reusedId } from './call-families.js';
import { interruptedResultId, toolCallsOf } from './history.js';
import type { AgentEvent, EventOf, Message, ToolCall } from './types.js';

export interface KnownCall {
  /** Its id in the thread. */
  id: string;
  readonly function: { readonly name: string; arguments: string };
  readonly from: 'earlier turn' | 'this turn' | 'this run';
  result?: string;
}

/** A call whose id has been seen. Its events are held until it proves to be new, or a replay. */
interface Repeat {
  readonly function: KnownCall['function'];
  readonly events: EventOf<'TOOL_CALL_START' | 'TOOL_CALL_ARGS' | 'TOOL_CALL_END'>[];
  /** The known call that it is the same as. */
  twin?: KnownCall;
}

/** Gives each call an id of its own and one result, though a backend reuses ids and replays calls. */
export class CallIds {
  readonly #families = new Map<string, KnownCall[]>();
  /** By the backend's id, the calls that this run has made or made again. */
  readonly #made = new Map<string, KnownCall[]>();
  readonly #repeats = new Map<string, Repeat>();
  /** The repeats that nothing has followed. A snapshot would have listed a new call. */
  readonly #trailing = new Set<string>();

  constructor(
    history: readonly Message[],
    private readonly emit: (event: AgentEvent) => void,
    private readonly warn: (message: string) => void,
  ) {
    const promptAt = history.findLastIndex(({ role }) => role === 'user');
    const calls = new Map<string, KnownCall>();
    history.forEach((message, at) => {
      for (const call of toolCallsOf(message))
        calls.set(call.id, this.#add(call.id, call.function, at > promptAt ? 'this turn' : 'earlier turn'));
      const call = message.role === 'tool' && calls.get(message.toolCallId);
      if (call && message.id !== interruptedResultId(call.id)) call.result ??= toText(message.content);
    });
  }

  /** The calls of this run that have no result. */
  get unanswered(): KnownCall[] {
    return [...this.#made.values()].flat().filter(({ result }) => result === undefined);
  }

  /** The thread's id for the call that a backend means: the first that waits for a result, or else the latest. */
  idOf(givenId: string): string {
    return this.#find(givenId)?.id ?? givenId;
  }

  /** The thread's ids for all the open calls that a backend means. */
  idsOf(givenId: string): string[] {
    const open = this.#made.get(givenId)?.filter(({ result }) => result === undefined);
    return open?.length ? open.map(({ id }) => id) : [this.idOf(givenId)];
  }

  hasWholeArguments(givenId: string): boolean {
    const call = this.#repeats.get(givenId) ?? this.#made.get(givenId)?.at(-1);
    const json = call?.function.arguments.trimEnd();
    return !!json?.endsWith('}') && isRecord(tryParse(json));
  }

  /** Takes the next strict event of the run. */
  push(event: AgentEvent): void {
    switch (event.type) {
      case 'TEXT_MESSAGE_CONTENT':
        if (this.#trailing.size) this.#trailing.clear();
        return this.emit(event);
      case 'TOOL_CALL_START':
        return this.#start(event);
      case 'TOOL_CALL_ARGS':
      case 'TOOL_CALL_END':
        return this.#continue(event);
      case 'TOOL_CALL_RESULT':
        return this.#answer(event);
      case 'MESSAGES_SNAPSHOT':
        this.#trailing.clear();
        return this.emit({ ...event, messages: this.#inSnapshot(event.messages) });
      default:
        return this.emit(event);
    }
  }

  /**
   * Decides on the repeats that are still held, as the run ends. One is new if the run asks about it, or if it
   * is a later turn's and the run waits for its result.
   */
  settle(askedAbout: readonly (string | undefined)[], pending: readonly string[]): void {
    for (const [givenId, { twin }] of this.#repeats) {
      const isAwaited = pending.includes(givenId) || this.#trailing.has(givenId);
      const isNew = askedAbout.includes(givenId)
        ? twin?.result !== undefined
        : isAwaited && twin?.from === 'earlier turn';
      if (isNew) this.#release(givenId);
      else this.#skip(givenId);
    }
  }

  #start(event: EventOf<'TOOL_CALL_START'>): void {
    const { toolCallId: givenId, toolCallName: name } = event;
    if (this.#repeats.has(givenId)) this.#skip(givenId);
    if (this.#family(givenId).some(({ id }) => id === givenId))
      return void this.#repeats.set(givenId, { function: { name, arguments: '' }, events: [event] });
    this.emit(event);
    this.#markMade(givenId, this.#add(givenId, { name, arguments: '' }, 'this run'));
  }

  #continue(event: EventOf<'TOOL_CALL_ARGS' | 'TOOL_CALL_END'>): void {
    const { toolCallId: givenId } = event;
    const repeat = this.#repeats.get(givenId);
    const call = repeat ?? this.#made.get(givenId)!.at(-1)!;
    if (event.type === 'TOOL_CALL_ARGS') call.function.arguments += event.delta;
    if (!repeat) return this.emit(event);
    repeat.events.push(event);
    if (event.type === 'TOOL_CALL_END') this.#judge(givenId, repeat);
  }

  #judge(givenId: string, repeat: Repeat): void {
    const family = this.#family(givenId);
    const twin = family.findLast((each) => isSameCall(each.function, repeat.function));
    const earlier = twin ?? family.at(-1)!;
    const isOpen = earlier.result === undefined;
    // A resumed run repeats the call that it had stopped at, perhaps with arguments that the user changed.
    const isResumed =
      isOpen && earlier.from === 'this turn' && earlier.function.name === repeat.function.name;
    if (isResumed && !this.#made.get(givenId)?.includes(earlier)) return this.#release(givenId, earlier);
    if (!twin || (isOpen && twin.from === 'earlier turn')) return this.#release(givenId);
    repeat.twin = twin;
    this.#trailing.add(givenId);
  }

  #answer(event: EventOf<'TOOL_CALL_RESULT'>): void {
    const { toolCallId: givenId } = event;
    const result = toText(event.content);
    const twin = this.#repeats.get(givenId)?.twin;
    if (twin?.result !== undefined) {
      // A backend may word the app's own result differently as it replays the turn.
      if (twin.from === 'this turn' || isSameJson(twin.result, result)) return this.#skip(givenId);
      this.#release(givenId);
    }
    const call = this.#find(givenId) ?? this.#add(givenId, { name: '', arguments: '' }, 'this run');
    if (call.result !== undefined) return this.warn('Skipped a second result for a tool call.');
    this.emit({ ...event, toolCallId: call.id });
    call.result = result;
  }

  /** Lets a held call through, as a new one or as one that the thread has. */
  #release(givenId: string, known?: KnownCall): void {
    const repeat = this.#repeats.get(givenId)!;
    this.#repeats.delete(givenId);
    const call = known ?? this.#add(this.#freeId(givenId), repeat.function, 'this run');
    this.#markMade(givenId, call);
    for (const event of repeat.events) this.emit({ ...event, toolCallId: call.id });
  }

  #skip(givenId: string): void {
    this.#repeats.delete(givenId);
    this.#trailing.delete(givenId);
    this.warn(`Skipped a repeat of the call "${givenId}".`);
  }

  /** Pairs a snapshot's calls with the known ones of their family, in order. */
  #inSnapshot(messages: readonly Message[]): Message[] {
    const listed = new Set<KnownCall>();
    const waiting = new Map<string, KnownCall[]>();
    const promptAt = messages.findLastIndex(({ role }) => role === 'user');
    const place = (call: ToolCall, isInLastTurn: boolean): ToolCall => {
      const family = this.#family(call.id);
      const others = family.filter((each) => !listed.has(each));
      let known = others.find((each) => isSameCall(each.function, call.function)) ?? others[0];
      if (!known) {
        const id = family.length ? this.#freeId(call.id) : call.id;
        known = this.#add(id, call.function, isInLastTurn ? 'this run' : 'earlier turn');
        // The snapshot has just shown that a held call is one of its own.
        if (this.#repeats.get(call.id)?.twin) this.#repeats.delete(call.id);
        if (isInLastTurn) this.#markMade(call.id, known);
      }
      listed.add(known);
      waiting.set(call.id, [...(waiting.get(call.id) ?? []), known]);
      return known.id === call.id ? call : { ...call, id: known.id };
    };
    return messages.map((message, at) => {
      if (message.role === 'assistant' && message.toolCalls) {
        for (const { id } of message.toolCalls) waiting.delete(id);
        return { ...message, toolCalls: message.toolCalls.map((call) => place(call, at > promptAt)) };
      }
      const call = message.role === 'tool' && waiting.get(message.toolCallId)?.shift();
      return call ? { ...message, toolCallId: call.id } : message;
    });
  }

  #find(givenId: string): KnownCall | undefined {
    const made = this.#made.get(givenId);
    if (made) return made.find(({ result }) => result === undefined) ?? made.at(-1);
    const family = this.#family(givenId);
    return familyOf(givenId) === givenId ? family.at(-1) : family.find(({ id }) => id === givenId);
  }

  #family(id: string): KnownCall[] {
    return this.#families.get(familyOf(id)) ?? [];
  }

  #freeId(givenId: string): string {
    const taken = new Set(this.#family(givenId).map(({ id }) => id));
    let number = taken.size;
    while (taken.has(reusedId(familyOf(givenId), number))) number++;
    return reusedId(familyOf(givenId), number);
  }

  #add(id: string, { name, arguments: json }: ToolCall['function'], from: KnownCall['from']): KnownCall {
    const call = { id, function: { name, arguments: json }, from };
    const family = this.#family(id);
    family.push(call);
    this.#families.set(familyOf(id), family);
    return call;
  }

  #markMade(givenId: string, call: KnownCall): void {
    this.#made.set(givenId, [...(this.#made.get(givenId) ?? []), call]);
  }
}
