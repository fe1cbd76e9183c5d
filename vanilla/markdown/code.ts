import { decode } from './entities.js';
import { drawMaths } from './maths.js';
import { lazyPainter } from './lazy-painter.js';
import type { CodeProps, DrawOptions } from './options.js';
import type { Code } from './source/atoms.js';
import { branch, painted, type Branch } from './tree.js';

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
  const create = lazyPainter<CodeProps>(
    ({ createCodePainter }, element) => createCodePainter(element, language, others.join(' '), options),
    ({ code }) => code,
  );
  return painted(outside, create, props);
}
