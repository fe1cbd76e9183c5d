const UNSPOKEN = 'style, script, button, .code-header, [hidden], [aria-hidden=true]';
const INLINE =
  'a, b, i, em, strong, code, del, span, sub, sup, span > .outlet, span > .outlet > slot, [slot]';

function wordsOf(node: Node): string {
  if (!(node instanceof Element)) return node instanceof Text ? node.data : '';
  if (node.matches(UNSPOKEN)) return '';
  if (node.matches('math')) return node.textContent;
  const assigned = node instanceof HTMLSlotElement ? node.assignedNodes({ flatten: true }) : undefined;
  const text = (assigned ?? [...(node.shadowRoot ?? node).childNodes]).map(wordsOf).join('');
  return node.matches(INLINE) ? text : `\n${text}\n`;
}

/** What an element says, with no markup or controls. Unlike `innerText`, it enters shadow roots and needs no layout. */
export const spokenText = (element: Element): string =>
  wordsOf(element)
    .replace(/\s*\n\s*/g, '\n')
    .trim();
