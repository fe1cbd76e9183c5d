// What an app offers in a composer's menu.

/** Someone or something that the user can name with `@`. */
export interface Mention {
  /** What is written after the `@`. */
  readonly name: string;
  /** Shown beside it in the menu. */
  readonly description?: string;
  /** Told to the agent, as context, in a thread that mentions it. */
  readonly value?: unknown;
}

/** A list, which the menu filters, or a search. */
export type Mentions =
  | readonly Mention[]
  | ((
      query: string,
      options: { readonly signal: AbortSignal },
    ) => readonly Mention[] | Promise<readonly Mention[]>);

/** Something that the user can choose with `/`. */
export interface Command {
  /** What is written after the `/`. */
  readonly name: string;
  /** Shown beside it in the menu. */
  readonly description?: string;
  /** Takes its place in the composer, for the user to finish and send. The default is the command itself. */
  readonly text?: string;
  /** Runs when it is chosen, and the command leaves the composer. */
  readonly run?: () => unknown;
}
