/** How Markdown is drawn. */
export interface MarkdownOptions {
  /**
   * The origins that images may load from, such as `https://cdn.example.com`. Any other image shows as a
   * link, since loading its URL could carry the conversation to a stranger.
   */
  readonly imageOrigins?: readonly string[];
  /** Gives the content of a finished code block, highlighted. Without a result, the code stays plain. */
  readonly highlight?: (
    code: string,
    language: string | undefined,
  ) => Node | undefined | Promise<Node | undefined>;
  /** Gives what stands above a code block, such as a copy button. */
  readonly codeHeader?: (code: () => string, language: string | undefined) => Node;
}

/** Markdown on the page, which follows its text as that grows. */
export interface MarkdownView {
  readonly element: HTMLElement;
  /** Takes the whole text so far. `done` is false while more may come, and true by default. */
  update(text: string, done?: boolean): void;
}
