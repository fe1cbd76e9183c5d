import type { Subscription } from 'rxjs';
import { Part } from '#basics';
import { changes, set } from '../dom.js';
import type { Maths } from './source/atoms.js';
import { mountOn, patch, type Painter } from './tree.js';

const mathsPart = /* @__PURE__ */ new Part('maths', () => import('../libraries/maths.js'));

/** An unfinished formula is typeset again for each token, until it is this long. Then its source shows. */
const MAX_OPEN_LENGTH = 400;
/** Within a line, a formula of this length may be wider than a phone. */
const WIDE = 40;

export type MathsProps = Maths & { readonly raw: string };

/** Shows a formula as its source until it can be typeset, and for good if it cannot. */
export function createMathsPainter(element: HTMLElement): Painter<MathsProps> {
  const hasChanged = changes();
  const source = mountOn(document.createElement('span'));
  let typeset: Element | undefined;
  let waiting: Subscription | undefined;

  function draw({ raw, tex, isDisplay, isOpen }: MathsProps): void {
    const isTooLong = isOpen && tex.length > MAX_OPEN_LENGTH;
    const library = isTooLong ? undefined : mathsPart.module;
    const next = library?.typeset(isOpen ? library.finish(tex) : tex, isDisplay, element);
    // If what has come is no formula yet, the last that was one stays.
    typeset = next ?? (isOpen && !isTooLong ? typeset : undefined);
    if (!typeset) patch(source, [isOpen ? tex.trimStart() : raw]);
    const shown = typeset ?? source.node;
    if (element.firstChild !== shown) element.replaceChildren(shown);
    // It scrolls by itself, and the keyboard can reach it to do so.
    set(element, { tabindex: typeset && (isDisplay || tex.length > WIDE) ? 0 : undefined });
  }

  return {
    update(props) {
      if (!hasChanged(props.raw, props.isOpen)) return;
      waiting?.unsubscribe();
      if (!mathsPart.module) draw(props);
      waiting = mathsPart.use(() => draw(props));
    },
    dispose: () => waiting?.unsubscribe(),
  };
}
