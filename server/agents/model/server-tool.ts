import type { Infer, Schema } from '#schema';

/** What a server tool knows of its run. To type the state, annotate the handler's second parameter. */
export interface ServerToolContext<State = Record<string, unknown>> {
  /** Aborts when the run is stopped. */
  readonly signal: AbortSignal;
  /** The id that `identify` gave. */
  readonly user: string;
  readonly threadId: string;
  readonly toolCallId: string;
  /** The shared state as it is now. The browser writes it too, so trust it no more than any user input. */
  readonly state: State;
  /** Replaces the shared state, which the browser sees at once. Give a new value; never change the old one. */
  setState(this: void, next: State | ((current: State) => State)): void;
}

/** A tool that `modelAgent` runs on the server. */
export interface ServerTool<Args = unknown, State = Record<string, unknown>> {
  readonly name: string;
  readonly description: string;
  /** Checks the model's arguments. Without it, the tool takes none. */
  readonly schema?: Schema;
  /** Whether the user must approve a call before it runs. */
  readonly needsApproval?:
    boolean | ((args: Args, context: ServerToolContext<State>) => boolean | Promise<boolean>);
  /** The result goes to the model and the browser. So does the message of a `HeddleError`, and of no other. */
  readonly handler: (args: Args, context: ServerToolContext<State>) => unknown;
}

/** A server tool, whatever its arguments and state. */
export interface AnyServerTool extends Omit<ServerTool, 'needsApproval' | 'handler'> {
  readonly needsApproval?: boolean | ((args: never, context: never) => boolean | Promise<boolean>);
  readonly handler: (args: never, context: never) => unknown;
}

/**
 * Defines a tool for `modelAgent`, with its arguments typed by its schema.
 *
 * @example
 * const addNote = defineServerTool({
 *   name: 'add_note',
 *   description: 'Adds a note to the shared list',
 *   schema: z.object({ text: z.string() }),
 *   handler: ({ text }, { setState }: ServerToolContext<{ notes?: string[] }>) =>
 *     setState((state) => ({ ...state, notes: [...(state.notes ?? []), text] })),
 * });
 */
export function defineServerTool<
  S extends Schema = Schema<Record<string, never>>,
  State = Record<string, unknown>,
>(tool: ServerTool<Infer<S>, State> & { readonly schema?: S }): ServerTool<Infer<S>, State> {
  return tool;
}
