import { useLayoutEffect, useRef, type ComponentProps, type ReactNode } from 'react';
import { renderMarkdown } from '../markdown.js';

export function Markdown({ text }: { text: string }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => renderMarkdown(host.current!, text), [text]);
  return <div className="markdown" ref={host} />;
}

export function IconButton({
  icon,
  label,
  ...rest
}: { icon: string; label: string } & ComponentProps<'button'>): ReactNode {
  return (
    <button type="button" className="icon" data-icon={icon} aria-label={label} title={label} {...rest} />
  );
}
