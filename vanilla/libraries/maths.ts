import temml from 'temml';
import TEMML_STYLES from 'temml/dist/Temml-Local.css?raw';
import { adoptAround } from '../dom.js';
import OWN_STYLES from './maths.css?raw';

/** A longer formula shows as its source. */
const MAX_LENGTH = 20_000;

/** The little of Temml's tree that is looked at here. */
interface MathNode {
  readonly attributes?: Record<string, string>;
  style?: Record<string, string>;
  readonly children?: readonly MathNode[];
  href?: string;
  toNode(): Element;
}

/** Takes out what would reach beyond the formula, or break a strict CSP. */
function tame(node: MathNode): void {
  if (node.href) throw new Error('A formula holds no link.');
  const { attributes = {}, style } = node;
  if (attributes.style && style) style.cssText = attributes.style;
  for (const name of ['style', 'href', 'id']) delete attributes[name];
  // Without MathML, as in jsdom, such elements take no style.
  if (!globalThis.MathMLElement) node.style = {};
  node.children?.forEach(tame);
}

/** No font is fetched. */
const STYLES = `.heddle-maths { ${TEMML_STYLES.replace(/@font-face\s*\{[^}]*\}/, '')} ${OWN_STYLES} }`;

/** Gives TeX as MathML, to be put in `parent`, or nothing if it cannot be read. */
export function typeset(tex: string, displayMode: boolean, parent: Element): Element | undefined {
  if (tex.length > MAX_LENGTH) return undefined;
  // By then the reply is in its view.
  queueMicrotask(() => adoptAround(parent, STYLES));
  try {
    const options = {
      displayMode,
      throwOnError: true,
      wrap: displayMode ? 'none' : 'tex',
      maxSize: [20, 400],
    };
    // In TeX, a % hides the rest of its line. A model means per cent.
    const source = tex.replace(/(?<!\\)%/g, '\\%');
    const tree = (
      temml as unknown as { __renderToMathMLTree(tex: string, options: object): MathNode }
    ).__renderToMathMLTree(source, options);
    tame(tree);
    const math = tree.toNode();
    math.setAttribute('alttext', tex.trim());
    return math;
  } catch {
    return undefined;
  }
}

/** Ends a formula that is still being written: drops half a command, and closes what is open. */
export function finish(tex: string): string {
  const start = tex.replace(/(\\(begin|end)\{[^}]*|\\[a-z]*|[_^&])\s*$/i, '');
  const closers: string[] = [];
  for (const [mark, name] of start.matchAll(
    /\\begin\{([^}]*)\}|\\end\{[^}]*\}|\\(?:left|right)\b|\\.|[{}]/g,
  )) {
    // The empty group serves a command that wants another argument.
    if (mark === '{') closers.push('}{}');
    else if (mark === '\\left') closers.push('\\right.');
    else if (name) closers.push(`\\end{${name}}`);
    else if (/^(\}|\\right|\\end)/.test(mark)) closers.pop();
  }
  return `${start}${closers.reverse().join('')}`;
}
