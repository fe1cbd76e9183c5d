import type { MessageSource } from 'heddle';
import { changes, h, part } from '../dom.js';
import { createLazyMarkdown } from '../markdown/lazy.js';
import type { DrawOptions, MarkdownOptions, MarkdownView, Replacement } from '../markdown/options.js';
import { Slot, type Outlets } from '../behaviour/outlets.js';
import { copyOnClick } from './copy.js';
import type { Wording } from './wording.js';

/** What an app may set about the Markdown in a view. Each parameter is what a binding can mount. */
export interface ProseOptions<Link = unknown, Code = Link> extends Pick<
  MarkdownOptions,
  'imageOrigins' | 'highlight'
> {
  /** Draws each link, citations included. */
  readonly linkView?: Link;
  /** Draws each code block that `fenceView` does not. */
  readonly codeView?: Code;
  /** By language, such as `mermaid`, what draws a fence. */
  readonly fenceView?: Readonly<Record<string, Code>>;
}

export interface Prose {
  readonly element: HTMLElement;
  update(text: string, done: boolean, options?: ProseOptions, sources?: readonly MessageSource[]): void;
  dispose(): void;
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

function viewOfCode({ fenceView = {}, codeView }: ProseOptions, language = ''): unknown {
  const name = [language, language.toLowerCase()].find((each) => Object.hasOwn(fenceView, each));
  return name === undefined ? codeView : fenceView[name];
}

/** Streaming Markdown in the view's style, with copy buttons on its code, and the app's components in outlets. */
export function createProse(
  { wording, outlets }: { readonly wording: Wording; readonly outlets: Outlets },
  createMarkdown: (options: DrawOptions) => MarkdownView = createLazyMarkdown,
): Prose {
  const element = part('div', 'markdown');
  const [kindsChanged, viewsChanged, sourcesChanged, textChanged] = [
    changes(),
    changes(),
    changes(),
    changes(),
  ];
  /** For each of the app's components on screen, what draws it again. */
  const replaced = new Set<() => void>();
  let markdown: MarkdownView | undefined;
  let latest: ProseOptions;
  let cited: readonly MessageSource[] | undefined;

  const replacement =
    <Props extends object>(name: string, view: () => unknown): Replacement<Props> =>
    (place) => {
      const slot = new Slot(outlets);
      let shown: Props;
      const draw = (): void => void slot.mount(name, view(), shown);
      place.append(slot.element);
      element.classList.add('has-outlets');
      replaced.add(draw);
      return {
        update: (props) => ((shown = props), draw()),
        dispose: () => (replaced.delete(draw), slot.dispose()),
      };
    };

  const create = ({ imageOrigins, highlight, linkView }: ProseOptions): MarkdownView =>
    createMarkdown({
      imageOrigins,
      highlight: highlight && ((code, language) => latest.highlight?.(code, language)),
      codeHeader: (code, language) => codeHeader(wording, code, language),
      link: linkView ? replacement('A link', () => latest.linkView) : undefined,
      codeFor: (language) =>
        viewOfCode(latest, language)
          ? replacement('A code block', () => viewOfCode(latest, language))
          : undefined,
      get sources() {
        return cited;
      },
    });

  const dispose = (): void => markdown?.update('');

  return {
    element,
    update(text, done, options = {}, sources) {
      const { imageOrigins, highlight, linkView, codeView, fenceView = {} } = (latest = options);
      if (
        kindsChanged(imageOrigins?.join(), !highlight, !linkView, !codeView, Object.keys(fenceView).join())
      ) {
        dispose();
        element.replaceChildren((markdown = create(options)).element);
      }
      if (sources !== cited && sourcesChanged(JSON.stringify(sources))) cited = sources;
      if (textChanged(markdown, text, done, cited)) markdown!.update(text, done);
      if (viewsChanged(linkView, codeView, ...Object.values(fenceView))) for (const draw of replaced) draw();
    },
    dispose,
  };
}
