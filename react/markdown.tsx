import { useRef, useState, type ComponentType, type ReactElement, type ReactNode } from 'react';
import type { MessageSource } from 'heddle';
import { warnOnConsole } from '#basics';
import {
  createOutlets,
  mountProse,
  type CodeProps,
  type LinkProps,
  type OutletContent,
  type ProseOptions,
} from '#view';
import { useEarlyEffect } from './bridge.js';
import type { View } from './components.js';
import { Mounted } from './mount.js';
import { FilledOutlets } from './outlets.js';
import { useLabels, type HostProps } from './view-host.js';

export type ReactProseOptions = ProseOptions<ComponentType<LinkProps>, ComponentType<CodeProps>>;

/** The props of `Markdown`. */
export interface MarkdownProps extends ReactProseOptions, HostProps {
  readonly text?: string;
  /** False while more text may come. Default `true`. */
  readonly done?: boolean;
  /** What the text cites: `[1]` becomes a link to the first. */
  readonly sources?: readonly MessageSource[];
}

const Content = ({ content }: { readonly content: OutletContent<View> }): ReactNode =>
  content.tree ? null : (
    <Mounted {...content} props={content.props as Record<string, unknown>} warn={warnOnConsole} />
  );

/**
 * Streaming Markdown as the ready-made chat draws it, in the font and colour around it. It needs no provider.
 *
 * @example
 * <Markdown text={text} done={!isStreaming} fenceView={{ mermaid: Diagram }} />
 */
export function Markdown({
  text = '',
  done = true,
  sources,
  className,
  style,
  labels,
  ...options
}: MarkdownProps): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  const update = useRef<ReturnType<typeof mountProse>>(undefined);
  const [outlets] = useState(createOutlets<View>);
  const props = { ...options, text, done, sources, labels: useLabels(labels) };
  useEarlyEffect(() => (update.current ??= mountProse(host.current!, outlets))(props));
  return (
    <div ref={host} className={className} style={style}>
      <FilledOutlets outlets={outlets} Content={Content} />
    </div>
  );
}
