import { createMarkdown, type MarkdownOptions } from 'heddle/vanilla';
import { vi } from 'vitest';

export function drawn(text: string, done = true, options?: MarkdownOptions) {
  const markdown = createMarkdown(options);
  markdown.update(text, done);
  return markdown.element;
}

/** After this, maths and colours are drawn at once. */
export async function loadLibraries() {
  const element = drawn('$x$\n\n```js\nreturn\n```');
  await vi.waitUntil(
    () => element.querySelector('math') && element.querySelector('pre [style*=color]'),
    20_000,
  );
}

/** A short form of what is drawn: `em(odd)`, `a[address](words)`, `math(TeX)`. A break is ⏎, and paragraphs have ¶ between. */
export function sketch(node: Node): string {
  if (node instanceof Text) return node.data;
  const element = node as Element;
  const { localName: tag } = element;
  if (tag === 'math')
    return `${element.getAttribute('display') ? 'Math' : 'math'}(${element.getAttribute('alttext')})`;
  if (tag === 'pre') return `pre(${element.textContent.replaceAll('\n', '⏎')})`;
  if (tag === 'br') return '⏎';
  const inner = [...element.childNodes].map(sketch).join('');
  if (tag === 'p') return element.previousSibling ? `¶${inner}` : inner;
  if (/^(div|span|label|table|thead|tbody)$/.test(tag)) return inner;
  const detail = element.getAttribute('href') ?? element.getAttribute('value');
  return `${tag}${detail ? `[${tag === 'a' ? decodeURI(detail) : detail}]` : ''}(${inner})`;
}

export const many = (count: number, line: (index: number) => string, gap = '\n') =>
  Array.from({ length: count }, (_, index) => line(index)).join(gap);
