export { HeddleMarkdown } from '../markdown.js';
export type { CodeProps, LinkProps } from '#view';
