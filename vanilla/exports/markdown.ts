export { createMarkdown } from '../markdown/markdown.js';
export type { CodeProps, LinkProps, MarkdownOptions, MarkdownView } from '../markdown/options.js';
