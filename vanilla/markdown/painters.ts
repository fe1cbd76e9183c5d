export { createCodePainter } from './code-painter.js';
export { createMathsPainter } from './maths-painter.js';
