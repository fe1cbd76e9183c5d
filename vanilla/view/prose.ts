import type { Labels } from 'heddle';
import { createMarkdown, type MarkdownOptions } from '../markdown/markdown.js';
import { BASE_STYLES } from '../styles/base.js';
import { PROSE_STYLES } from '../styles/prose.js';
import { copyOnClick } from './copy.js';
import { changes, h, part, shadowOf } from './dom.js';
import { Wording } from './wording.js';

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
export function createProse(wording: Wording): Prose {
  const element = part('div', 'markdown');
  const [optionsChanged, textChanged] = [changes(), changes()];
  let markdown: ReturnType<typeof createMarkdown>;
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

/** Draws Markdown in a shadow root of `host`, in its font and colour, and returns the function that updates it. */
export function mountProse(
  host: HTMLElement,
): (text: string, done: boolean, options: ProseOptions, labels: Labels) => void {
  const root = shadowOf(host, [BASE_STYLES, PROSE_STYLES]);
  const wording = new Wording(root);
  const prose = createProse(wording);
  root.append(h('div', 'themed', prose.element));
  return (text, done, options, labels) => {
    wording.use(labels);
    prose.update(text, done, options);
  };
}
