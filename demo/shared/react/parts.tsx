import { useLayoutEffect, useRef, type ComponentProps, type ReactNode } from 'react';
import { createMarkdown, type MarkdownView } from 'heddle/vanilla';

/** The unstyled renderer, for the page's own CSS. `Markdown` from `heddle/react` comes styled. */
export function Markdown({ text }: { text: string }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<MarkdownView>(undefined);
  useLayoutEffect(() => {
    if (!view.current)
      host.current!.appendChild((view.current = createMarkdown()).element).className = 'markdown';
    view.current.update(text);
  }, [text]);
  return <div ref={host} />;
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
