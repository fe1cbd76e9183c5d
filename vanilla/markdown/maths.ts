import { lazyPainter } from './lazy-painter.js';
import type { MathsProps } from './maths-painter.js';
import { branch, painted, type Branch } from './tree.js';

const createPainter = /* @__PURE__ */ lazyPainter<MathsProps>(
  ({ createMathsPainter }, element) => createMathsPainter(element),
  ({ raw, tex, isOpen }) => (isOpen ? tex : raw),
);

export function drawMaths(tag: 'div' | 'span', maths: MathsProps): Branch {
  const attributes = { class: `heddle-maths${maths.isDisplay ? ' display' : ''}`, dir: 'ltr' };
  return painted(branch(tag, [maths.raw], attributes, 'maths'), createPainter, maths);
}
