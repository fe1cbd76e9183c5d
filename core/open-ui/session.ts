import type { ChatSession } from '../chat/chat.js';
import type { FilterRegistration } from '../chat/offer.js';
import { memo } from '../memo.js';
import { toJsonSchema } from '../schema/schema.js';
import type { ContextEntry, Registration } from '../tools/registry.js';
import type { EventFilter } from '../transport/backend.js';
import { intakePart } from '../transport/parts.js';
import { definitionPart } from './part.js';
import { OPEN_UI_ACTIVITY } from './tool.js';
import type { OpenGenerativeUIOptions } from './types.js';

const FUNCTIONS_CONTEXT =
  'Functions of the app that code in generateSandboxedUi can call, as `await Websandbox.connection.remote.name(args)`. Call those that are not readOnly only when the user acts';
const ORIGINS_CONTEXT = 'Origins that code in generateSandboxedUi may use, in place of the defaults';

function contextOf({ sandboxFunctions = [], allowedOrigins }: OpenGenerativeUIOptions): ContextEntry[] {
  const functions = {
    description: FUNCTIONS_CONTEXT,
    // A getter, since the registry is read for every frame, and a bad schema should fail only a run.
    get value() {
      return sandboxFunctions.map(({ name, description, parameters, readOnly }) => ({
        name,
        description,
        parameters: parameters && toJsonSchema(parameters),
        readOnly,
      }));
    },
  };
  return [
    ...(sandboxFunctions.length ? [functions] : []),
    ...(allowedOrigins ? [{ description: ORIGINS_CONTEXT, value: allowedOrigins }] : []),
  ];
}

/** No event comes from a plain endpoint before the intake has loaded, and the filter's code comes with that. */
function lateFilter(): EventFilter {
  let filter: EventFilter | undefined;
  return (event) => (filter ??= intakePart.module!.createOpenUiFilter())(event);
}

/** One chat's open generative UI: what the agent is offered, and which interfaces are new. */
export class OpenUiSession {
  /** Interfaces from this chat's own runs, on this visit, whose code has not run yet. */
  readonly #fresh = new Set<string>();
  #holders = 0;
  #disconnect?: () => void;

  constructor(private readonly chat: ChatSession) {}

  get options(): OpenGenerativeUIOptions {
    const given = this.chat.home.openGenerativeUI?.();
    return typeof given === 'object' ? given : {};
  }

  /** Keeps the offer up until the returned function is called. Several views of one chat make one offer. */
  hold(): () => void {
    if (!this.#holders++) this.#disconnect = this.#connect();
    return () => void (--this.#holders || this.#disconnect?.());
  }

  /** Says whether an interface is about to run for the first time anywhere. It says so only once. */
  claim(messageId: string): boolean {
    return this.#fresh.delete(messageId);
  }

  #connect(): () => void {
    const { chat } = this;
    let { threadId } = chat.snapshot;
    let isOwnRun = false;
    const remove = chat.registry.add((): Registration & FilterRegistration => {
      // A runtime decides for itself which of its agents have the tool.
      const offersTool = !chat.home.backend.isRemote && !!chat.home.openGenerativeUI?.();
      const tool = offersTool && definitionPart.want()?.openUiTool(this.options.instructions);
      return {
        tools: tool ? [tool] : [],
        awaits: offersTool && !tool ? definitionPart : undefined,
        context: contextOf(this.options),
        // A chat asks for filters as it starts a run, and not when it watches another tab's.
        createFilter() {
          isOwnRun = true;
          return offersTool ? lateFilter() : (event) => [event];
        },
      };
    });
    const subscription = chat.events$.subscribe((event) => {
      if (event.type === 'RUN_FINISHED' || event.type === 'RUN_ERROR') isOwnRun = false;
      if (isOwnRun && event.type === 'ACTIVITY_SNAPSHOT' && event.activityType === OPEN_UI_ACTIVITY) {
        // A backend may send many snapshots of one interface.
        if (!chat.snapshot.messages.some(({ id }) => id === event.messageId))
          this.#fresh.add(event.messageId);
      }
    });
    subscription.add(
      chat.snapshot$.subscribe((snapshot) => {
        if (snapshot.threadId === threadId) return;
        ({ threadId } = snapshot);
        isOwnRun = false;
        this.#fresh.clear();
      }),
    );
    subscription.add(remove);
    return () => subscription.unsubscribe();
  }
}

export const openUiOf = /* @__PURE__ */ memo((chat: ChatSession): OpenUiSession => new OpenUiSession(chat));
