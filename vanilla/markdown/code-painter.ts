import type { Subscription } from 'rxjs';
import { Part } from '#basics';
import { changes, h, set } from '../dom.js';
import { createLines } from './code-lines.js';
import type { CodeProps, DrawOptions } from './options.js';
import type { Painter } from './tree.js';

const coloursPart = /* @__PURE__ */ new Part('colours for code', () => import('../libraries/colours.js'));

const PLAIN = /^(text|txt|plain|plaintext|output|console|log)$/i;

export function createCodePainter(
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
