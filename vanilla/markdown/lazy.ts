import { Part } from '#basics';
import { write } from '../dom.js';
import type { DrawOptions, MarkdownView } from './options.js';

export const markdownPart = /* @__PURE__ */ new Part('Markdown', () => import('./markdown.js'));

/** Like `createMarkdown`, for those who should not carry the parser. Until that is here, the text shows as it is. */
export function createLazyMarkdown(
  options: DrawOptions = {},
  element: HTMLElement = document.createElement('div'),
): MarkdownView {
  let draw: MarkdownView['update'] | undefined;
  let latest: Parameters<MarkdownView['update']> | undefined;

  function update(text: string, done?: boolean): void {
    if (!draw && markdownPart.module) {
      element.replaceChildren();
      element.removeAttribute('style');
      draw = markdownPart.module.drawMarkdownIn(element, options);
    }
    if (draw) return draw(text, done);
    latest = [text, done];
    element.style.whiteSpace = 'pre-wrap';
    write(element, text);
  }

  markdownPart.use(() => latest && update(...latest));
  return { element, update };
}
