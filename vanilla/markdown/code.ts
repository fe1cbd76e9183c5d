import type { Subscription } from 'rxjs';
import { Part } from '#basics';
import { changes, h, set } from '../dom.js';
import { createLines } from './code-lines.js';
import { decode } from './entities.js';
import { drawMaths } from './maths.js';
import type { CodeProps, DrawOptions } from './options.js';
import type { Code } from './source/atoms.js';
import { branch, painted, type Branch, type Painter } from './tree.js';

const coloursPart = /* @__PURE__ */ new Part('colours for code', () => import('../libraries/colours.js'));

const PLAIN = /^(text|txt|plain|plaintext|output|console|log)$/i;

function createPainter(
  element: HTMLElement,
  language: string | undefined,
  caption: string,
  { highlight, codeHeader }: DrawOptions,
): Painter<CodeProps> {
  const content = h('code');
  const drawLines = createLines(content);
  const [textChanged, wayChanged] = [changes(), changes()];
  let latest: CodeProps;
  let waiting: Subscription | undefined;
  if (codeHeader) element.append(codeHeader(() => latest.code, language));
  if (caption) element.append(h('div', 'code-caption', caption));
  element.append(set(h('pre', '', content), { tabindex: 0 }));

  function draw(): void {
    const colours = waiting && coloursPart.module;
    drawLines(
      latest.code,
      (code) => colours?.colour(code, language!),
      wayChanged(colours, latest.isStreaming),
    );
  }

  async function paint({ code }: CodeProps): Promise<void> {
    try {
      const node = await highlight!(code, language);
      if (node && code === latest.code) element.lastElementChild!.replaceChildren(h('code', '', node));
    } catch (error) {
      console.warn('[heddle] The highlighter failed, so the code stays plain.', error);
    }
  }

  return {
    update(props) {
      if (!textChanged(props.code, props.isStreaming)) return;
      latest = props;
      if (language && !highlight && !PLAIN.test(language))
        waiting ??= coloursPart.use(() => waiting && draw());
      draw();
      if (!content.parentNode) element.lastElementChild!.replaceChildren(content);
      if (highlight && props.code && !props.isStreaming) void paint(props);
    },
    dispose: () => waiting?.unsubscribe(),
  };
}

export function drawCode({ info, text: code, isOpen }: Code, options: DrawOptions): Branch {
  const [word, ...others] = decode(info).split(/\s+/);
  const language = word || undefined;
  const props = { code, language, isStreaming: isOpen };
  const replacement = options.codeFor?.(language);
  if (replacement)
    return painted(
      branch('div', [], { class: 'replaced', dir: 'ltr' }, `own ${language}`),
      replacement,
      props,
    );
  if (language === 'math') return drawMaths('div', { raw: code, tex: code, isDisplay: true, isOpen });
  const outside = branch('div', [], { class: 'code', dir: 'ltr' }, `code ${info}`);
  return painted(outside, (element) => createPainter(element, language, others.join(' '), options), props);
}
