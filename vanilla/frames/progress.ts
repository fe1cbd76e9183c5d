import { stringsOf, type OpenUiContent } from '#open-ui';

/** What may go into the frame by now. Each stage waits for those before it, in whatever order they were written. */
export interface Stages {
  readonly css: string;
  readonly html: string;
  /** No more HTML will come. */
  readonly isClosed: boolean;
  /** The functions and then the expressions. */
  readonly code: readonly string[];
}

export interface Progress {
  readonly status: 'generating' | 'stopped' | 'complete';
  /** Absent until there is something to preview. */
  readonly stages?: Stages;
}

/**
 * Reads an activity, which any backend may have written.
 *
 * @param isRunning Whether its run is still going on. One that is stopped or lost cannot clear `generating`.
 */
export function progressOf(content: OpenUiContent, isRunning: boolean): Progress {
  const { generating, cssComplete, htmlComplete, jsFunctionsComplete, jsExpressionsComplete } = content;
  const flags = [cssComplete, htmlComplete, jsFunctionsComplete, jsExpressionsComplete];
  const isGenerating = isRunning && (generating ?? !flags.every(Boolean));
  // Other backends leave out the flag of a part that the model left out.
  const isCut =
    flags.includes(false) || (!!content.html && !htmlComplete) || (generating && !flags.every(Boolean));
  const status = isGenerating ? 'generating' : isCut ? 'stopped' : 'complete';
  const isWhole = status === 'complete';

  const html = stringsOf(content.html).join('');
  const hasCode = isWhole || (htmlComplete && jsFunctionsComplete);
  const code = hasCode
    ? [stringsOf(content.jsFunctions).join('\n'), ...stringsOf(content.jsExpressions)]
    : [];
  if (isGenerating ? !cssComplete : !html && !code.some(Boolean)) return { status };
  const css = stringsOf(content.css).join('\n');
  return { status, stages: { css, html, isClosed: !isGenerating || !!htmlComplete, code } };
}
