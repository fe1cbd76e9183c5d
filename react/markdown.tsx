import { useRef, type ReactElement } from 'react';
import { mountProse, type ProseOptions } from '#view';
import { useEarlyEffect } from './bridge.js';
import { useLabels, type HostProps } from './view-host.js';

/** The props of `Markdown`. */
export interface MarkdownProps extends ProseOptions, HostProps {
  readonly text?: string;
  /** False while more text may come. Default `true`. */
  readonly done?: boolean;
}

/**
 * Streaming Markdown as the ready-made chat draws it, in the font and colour around it. It needs no provider.
 *
 * @example
 * <Markdown text={text} done={!isStreaming} />
 */
export function Markdown({
  text = '',
  done = true,
  className,
  style,
  labels,
  ...options
}: MarkdownProps): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  const update = useRef<ReturnType<typeof mountProse>>(undefined);
  const merged = useLabels(labels);
  useEarlyEffect(() => (update.current ??= mountProse(host.current!))(text, done, options, merged));
  return <div ref={host} className={className} style={style} />;
}
