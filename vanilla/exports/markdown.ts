export { createMarkdown } from '../markdown/markdown.js';
export type { MarkdownOptions, MarkdownView } from '../markdown/options.js';
