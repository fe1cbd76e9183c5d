import {
  catchError,
  EMPTY,
  from,
  ignoreElements,
  map,
  mergeMap,
  of,
  Subject,
  takeUntil,
  takeWhile,
  timer,
} from 'rxjs';
import type { Observable } from 'rxjs';
import { toHeddleError } from '../errors.js';
import { applyPatch } from '../json/patch.js';
import type { RunOrigin } from '../log/types.js';
import type { Message, RunAgentInput } from '../protocol/types.js';
import { toolError } from '../tools/answers.js';
import { executionPart } from '../tools/part.js';
import type { Settings, ThreadLink } from '../transport/backend.js';
import { isUnprompted, onlyAppends, onlyDeclines, unmarked, type Outbox } from './machine/outbox.js';
import type { Effect, Input } from './machine/types.js';
import type { Offer } from './offer.js';
import type { StateDraft } from './state-draft.js';

/** How long a tab that only watches a run assumes that the tab which started it is running its tools. */
const YIELD_MS = 3000;

/** What effects act on. */
export interface EffectTargets {
  readonly settings: Settings;
  readonly agentId: string;
  readonly threadId: string;
  readonly offer: Offer;
  readonly draft: StateDraft;
  /** The backend has taken these messages. It is called even if the visit is over by then. */
  readonly onSent: (messages: readonly Message[]) => void;
}

/** Does what a chat's steps call for, on one visit. */
export class Effects {
  /** Settles when the latest request for a run has had its answer. It never rejects. */
  answered: Promise<unknown> = Promise.resolve();
  /** The code that a request is waiting for. */
  #loading?: Promise<void>;
  #tools = new AbortController();
  readonly #yieldBegan$ = new Subject<void>();
  readonly #disconnected$ = new Subject<void>();

  constructor(
    private readonly link: ThreadLink,
    private readonly targets: EffectTargets,
  ) {}

  /** The shared state without the user's unsent writes. */
  get loggedState(): unknown {
    return this.link.log.state ?? this.targets.offer.initialState;
  }

  /** A Stop is for the turn that it comes in, so each turn's handlers get a signal of their own. */
  beginTurn(): void {
    this.#tools = new AbortController();
  }

  /** Starts an effect, and gives the inputs that come of it. */
  start(effect: Effect): Observable<Input> {
    const { link } = this;
    const { draft } = this.targets;
    switch (effect.type) {
      case 'proceedSoon':
        return from(Promise.resolve<Input>({ type: 'proceed' }));
      case 'confirmUser':
        return from(Promise.resolve(link.confirmUser?.())).pipe(map((): Input => ({ type: 'proceed' })));
      case 'awaitRender':
        return from(this.targets.offer.rendered()).pipe(map((): Input => ({ type: 'proceed' })));
      case 'startRun':
        return from((this.answered = this.#startRun(effect.runId, effect.outbox)));
      case 'stopRun':
        return from(this.#stopRun(effect.runId)).pipe(
          ignoreElements(),
          catchError((error) => of<Input>({ type: 'stopFailed', error: toHeddleError(error, 'network') })),
        );
      case 'runTools': {
        const { signal } = this.#tools;
        return from(this.#runTools(effect.calls, signal)).pipe(
          mergeMap((ended) => ended),
          takeWhile(() => !signal.aborted),
        );
      }
      case 'abortTools': {
        const running = this.#tools;
        this.#tools = new AbortController();
        running.abort();
        return EMPTY;
      }
      case 'timeYield':
        this.#yieldBegan$.next();
        return timer(YIELD_MS).pipe(
          map((): Input => ({ type: 'yieldEnded' })),
          takeUntil(this.#yieldBegan$),
        );
      case 'select':
        link.log.select(effect.runId);
        return of<Input>({ type: 'selected' });
      case 'rewind':
        this.#rewind(effect.origin);
        return of<Input>({ type: 'selected' });
      case 'confirmState':
        draft.confirmSent();
        return EMPTY;
      case 'clearState':
        draft.clear();
        return EMPTY;
      case 'reconnect':
        this.#disconnected$.next();
        return link.updates$.pipe(
          map((update): Input => ({ type: 'update', update })),
          takeUntil(this.#disconnected$),
        );
      case 'disconnect':
        this.#disconnected$.next();
        return EMPTY;
    }
  }

  async #startRun(runId: string, outbox: Outbox): Promise<Input> {
    const { agentId, offer, onSent } = this.targets;
    try {
      if (offer.tools.length) executionPart.prefetch();
      if (offer.missingParts.length)
        await (this.#loading = this.#loadParts().finally(() => (this.#loading = undefined)));
      await this.link.start(agentId, this.#requestFor(runId, outbox), offer.createFilters());
      onSent(outbox.messages);
      return { type: 'accepted', runId };
    } catch (error) {
      return { type: 'refused', runId, error: toHeddleError(error, 'invalid') };
    }
  }

  /** The app may register more meanwhile. */
  async #loadParts(): Promise<void> {
    const { offer } = this.targets;
    while (offer.missingParts.length) await Promise.all(offer.missingParts.map((part) => part.load()));
  }

  /** A Stop must not reach the link before the request that it is for. */
  async #stopRun(runId: string): Promise<void> {
    if (this.#loading) await this.#loading.catch(() => {});
    await this.link.stop(runId);
  }

  #requestFor(runId: string, outbox: Outbox): RunAgentInput {
    const { log } = this.link;
    const { threadId, offer, draft } = this.targets;
    const isOffLatest = log.headId !== log.latestId;
    const sendsState = !draft.isEmpty || log.state === null;
    const state = draft.send(this.loggedState);
    const extensions = {
      ...(isOffLatest && !log.headId && { fromStart: true }),
      ...(onlyDeclines(outbox) && { messageFollows: true }),
      ...(onlyAppends(outbox) ? { appendOnly: true } : isUnprompted(outbox, log) && { unprompted: true }),
    };
    return {
      threadId,
      runId,
      ...(isOffLatest && log.headId && { parentRunId: log.headId }),
      ...(sendsState && { state }),
      ...(outbox.answers.length > 0 && { resume: [...outbox.answers] }),
      messages: outbox.messages.map(unmarked),
      ...offer.toRequest(extensions, outbox.forwardedProps),
    };
  }

  /** Handlers run side by side, but each starts only when the app has drawn what the one before it set. */
  #runTools(calls: readonly string[], signal: AbortSignal): Promise<Input>[] {
    let previous: Promise<unknown> | undefined;
    return calls.map((toolCallId) => {
      let onStarted!: () => void;
      const ready = previous?.then(() => this.targets.offer.rendered()) ?? Promise.resolve();
      previous = new Promise<void>((resolve) => (onStarted = resolve));
      return ready.then(() => this.#runTool(toolCallId, signal, onStarted)).finally(onStarted);
    });
  }

  async #runTool(toolCallId: string, signal: AbortSignal, onStarted: () => void): Promise<Input> {
    const { transcript } = this.link.log;
    const { offer, settings } = this.targets;
    const options = { signal, onStarted, maxJsonDepth: settings.limits.maxJsonDepth };
    // Another tab may have answered the call since, or left its branch.
    const call = transcript.result(toolCallId) ? undefined : transcript.call(toolCallId);
    const result = await executionPart.load().then(
      ({ executeCall }) => call && executeCall(call, offer.tools, options),
      ({ message }: Error) => toolError(toolCallId, message),
    );
    return { type: 'toolEnded', toolCallId, result };
  }

  /** Shows the thread as it was before a run, with the state that the user had brought to that run. */
  #rewind({ parentRunId, statePatch }: RunOrigin): void {
    const { log } = this.link;
    const { draft } = this.targets;
    log.select(parentRunId);
    const before = applyPatch(log.state, statePatch) ?? this.loggedState;
    draft.set(this.loggedState, draft.over(before));
  }
}
