'use client';

export { Markdown, type MarkdownProps } from '../markdown.js';
export type { CodeProps, LinkProps } from '#view';
