import { filter, firstValueFrom, Subject } from 'rxjs';
import { A2UI_ACTIVITY } from '../binding/a2ui.js';
import type { ChatSession } from '../chat/chat.js';
import type { ChatMessage } from '../chat/types.js';
import { messageOf } from '../errors.js';
import { memo } from '../memo.js';
import type { UserAction } from './actions.js';
import { Budget, refuse } from './limits.js';
import { Surfaces, type Activity } from './surfaces.js';

/** Actions that may wait for the agent at one time. */
const MAX_WAITING_ACTIONS = 20;

const DATA_MODEL_PROPS = [
  { version: '0.9', prop: 'a2uiClientDataModel', written: 'v0.9' },
  { version: '1.0', prop: 'a2uiRendererDataModel', written: '1.0' },
] as const;

export const isSurfaceActivity = (message: ChatMessage): message is ChatMessage & Activity =>
  message.role === 'activity' && message.activityType === A2UI_ACTIVITY;

/** The surfaces of a chat's open thread, and their way back to the agent. It outlasts the views that draw them. */
export class A2uiSession {
  /** Fires when the user has changed a surface, which the chat's snapshot does not show. */
  readonly entered$ = new Subject<void>();
  #thread?: { readonly id: string; readonly surfaces: Surfaces; waiting: number };
  #followed?: readonly ChatMessage[];
  #lastTurn = Promise.resolve();

  constructor(private readonly chat: ChatSession) {
    const dataModels = (): Record<string, unknown> => this.#dataModels();
    // A getter, since the registry is read for every frame, and these only for a run.
    chat.registry.add({
      get forwardedProps() {
        return dataModels();
      },
    });
  }

  /** Always up to date with the chat's snapshot. */
  get surfaces(): Surfaces {
    const { threadId, messages } = this.chat.snapshot;
    if (this.#thread?.id !== threadId) this.#thread = { id: threadId, surfaces: new Surfaces(), waiting: 0 };
    else if (messages === this.#followed) return this.#thread.surfaces;
    this.#thread.surfaces.follow((this.#followed = messages).filter(isSurfaceActivity));
    return this.#thread.surfaces;
  }

  createBudget(): Budget {
    return new Budget(this.chat.home.settings.limits.maxUiNodes);
  }

  /** Gives each action a turn of its own, in order, once the chat is free. Those that wait end with the visit. */
  send(action: UserAction): Promise<void> {
    const thread = this.#thread!;
    if (thread.waiting >= MAX_WAITING_ACTIONS)
      refuse(`${MAX_WAITING_ACTIONS} actions are waiting for the agent already.`);
    thread.waiting++;
    const isOpen = (): boolean => this.#thread === thread && this.chat.snapshot.threadId === thread.id;
    const turn = this.#lastTurn.then(async () => {
      const isFree = await firstValueFrom(
        this.chat.snapshot$.pipe(
          filter(({ status }) => !isOpen() || status === 'idle' || status === 'error'),
        ),
        { defaultValue: undefined },
      );
      if (isFree && isOpen()) await this.#run(action);
      thread.waiting--;
    });
    return (this.#lastTurn = turn);
  }

  #run(userAction: UserAction): Promise<void> {
    const options = { forwardedProps: { a2uiAction: { userAction } } };
    return userAction.userMessage
      ? this.chat.send(userAction.userMessage, options)
      : this.chat.runAgent(options);
  }

  /** The data of the surfaces that were created with `sendDataModel`. */
  #dataModels(): Record<string, unknown> {
    const wanted = [...this.surfaces.current.values()].filter(({ creation }) => creation.body.sendDataModel);
    const budget = this.createBudget();
    try {
      return Object.fromEntries(
        DATA_MODEL_PROPS.flatMap(({ version, prop, written }) => {
          const models = wanted
            .filter(({ creation }) => creation.version === version)
            .map((surface) => [surface.id, budget.withMedia(() => budget.copy(surface.read('/')))]);
          return models.length ? [[prop, { version: written, surfaces: Object.fromEntries(models) }]] : [];
        }),
      );
    } catch (error) {
      const message = `The data of the A2UI surfaces was not sent. ${messageOf(error)}`;
      this.chat.home.settings.warn({ code: 'component', message });
      return {};
    }
  }
}

export const a2uiOf = /* @__PURE__ */ memo((chat: ChatSession): A2uiSession => new A2uiSession(chat));
