import type { MessageSource } from 'heddle';
import type { Painter } from './tree.js';

/** How Markdown is drawn. */
export interface MarkdownOptions {
  /**
   * The origins that images may load from, such as `https://cdn.example.com`. Any other image shows as a
   * link, since loading its URL could carry the conversation to a stranger.
   */
  readonly imageOrigins?: readonly string[];
  /**
   * Gives the content of a finished code block, highlighted, in place of the built-in colours. Without a result,
   * the code stays plain.
   */
  readonly highlight?: (
    code: string,
    language: string | undefined,
  ) => Node | undefined | Promise<Node | undefined>;
  /** Gives what stands above a code block, such as a copy button. */
  readonly codeHeader?: (code: () => string, language: string | undefined) => Node;
  /** What the text cites: `[1]` becomes a link to the first. */
  readonly sources?: readonly MessageSource[];
}

/** Markdown on the page, which follows its text as that grows. */
export interface MarkdownView {
  readonly element: HTMLElement;
  /** Takes the whole text so far. `done` is false while more may come, and true by default. */
  update(text: string, done?: boolean): void;
}

/** What a replacement for a link is drawn from. */
export interface LinkProps {
  /** As the model wrote it, so it may be relative. It leads to `http:`, `https:`, `mailto:` or `tel:`. */
  readonly href: string;
  /** The link's words, without their emphasis. */
  readonly text: string;
  readonly title: string | undefined;
}

/** What a replacement for a code block is drawn from. */
export interface CodeProps {
  /** All of it so far. */
  readonly code: string;
  /** The first word after the fence. */
  readonly language: string | undefined;
  /** More of this block may come. */
  readonly isStreaming: boolean;
}

/** Makes the place in which one of the app's components is drawn. */
export type Replacement<Props> = (element: HTMLElement) => Painter<Props>;

/** The options of a view, which can draw the app's components. */
export interface DrawOptions extends MarkdownOptions {
  readonly link?: Replacement<LinkProps>;
  readonly codeFor?: (language: string | undefined) => Replacement<CodeProps> | undefined;
}
