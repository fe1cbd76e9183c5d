import { createLazyMarkdown } from '../markdown/lazy.js';
import type { MarkdownOptions, MarkdownView } from '../markdown/options.js';
import { copyOnClick } from './copy.js';
import { changes, h, part } from '../dom.js';
import type { Wording } from './wording.js';

/** What an app may set about the Markdown in a view. */
export type ProseOptions = Pick<MarkdownOptions, 'imageOrigins' | 'highlight'>;

export interface Prose {
  readonly element: HTMLElement;
  update(text: string, done: boolean, options?: ProseOptions): void;
}

function codeHeader(wording: Wording, code: () => string, language = ''): Node {
  const copy = wording.textButton('assistantMessageToolbarCopyCodeLabel', undefined, 'quiet', 'copy');
  copyOnClick(copy, code, (isCopied) =>
    wording.text(
      copy.lastElementChild!,
      isCopied ? 'assistantMessageToolbarCopyCodeCopiedLabel' : 'assistantMessageToolbarCopyCodeLabel',
    ),
  );
  return part('div', 'code-header', h('span', '', language), copy);
}

/** Streaming Markdown in the view's style, with copy buttons on its code. */
export function createProse(wording: Wording, createMarkdown = createLazyMarkdown): Prose {
  const element = part('div', 'markdown');
  const [optionsChanged, textChanged] = [changes(), changes()];
  let markdown: MarkdownView;
  let latest: ProseOptions;
  return {
    element,
    update(text, done, options = {}) {
      const { imageOrigins, highlight } = (latest = options);
      if (optionsChanged(imageOrigins?.join(), !highlight)) {
        markdown = createMarkdown({
          imageOrigins,
          highlight: highlight && ((code, language) => latest.highlight?.(code, language)),
          codeHeader: (code, language) => codeHeader(wording, code, language),
        });
        element.replaceChildren(markdown.element);
      }
      if (textChanged(markdown, text, done)) markdown.update(text, done);
    },
  };
}
