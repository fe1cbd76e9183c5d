import { changes, h, set } from '../../dom.js';
import { createLazyMarkdown, markdownPart } from '../../markdown/lazy.js';
import type { MarkdownView } from '../../markdown/options.js';
import { piece } from '../elements.js';
import type { Basic } from '../types.js';

/** Most texts are a few words, which need no parser. */
const MAY_BE_MARKDOWN = /[\n*_`~[\]<\\&|]|^\s*#|^(?:[-+>]|\d+[.)]\s)|:\/\/|www\.|\$.*\$/;
/** A label such as `+` or `1.` is not an empty list. */
const ONLY_A_MARK = /^(?:[-+*#>]|\d+[.)])$/;
/** As when the data for `# ${/title}` has not come. */
const EMPTY_HEADING = /^\s*#+\s+$/;

export const Text: Basic<'Text'> = ({ stage, isInButton }) => {
  const element = piece('div', 'text');
  const optionsChanged = changes();
  const textChanged = changes();
  let markdown: MarkdownView | undefined;
  element.classList.add('markdown');

  return {
    element,
    update({ props: { variant, text: given } }) {
      const { imageOrigins, highlight } = stage.markdown;
      const text = EMPTY_HEADING.test(given) ? '' : given.trim();
      const level = variant.startsWith('h') && !isInButton ? Number(variant[1]) : 0;
      set(element, { 'data-variant': variant });
      if (optionsChanged(imageOrigins?.join())) markdown = undefined;
      if (!textChanged(given, level, imageOrigins?.join(), markdownPart.module)) return;

      if (!MAY_BE_MARKDOWN.test(given) || ONLY_A_MARK.test(text)) {
        const block = set(h(level ? (`h${level}` as 'h1') : 'p', '', text), { dir: 'auto' });
        return element.replaceChildren(...(text ? [block] : []));
      }
      markdown ??= createLazyMarkdown({ imageOrigins, highlight });
      markdown.update(level && !text.startsWith('#') ? `${'#'.repeat(level)} ${text}` : text);
      if (!markdown.element.parentNode) element.replaceChildren(markdown.element);
    },
    dispose: () => markdown?.update(''),
  };
};
