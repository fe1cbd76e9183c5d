import { createElement, type ComponentType, type ReactNode } from 'react';
import type { Warn } from '#basics';
import { Boundary } from './boundary.js';

interface Drawing<Props> {
  readonly view: ComponentType<Props>;
  readonly props: Props;
}

/** Calls a function in place, so that one written inline keeps its state and focus from render to render. */
function Inline<Props extends object>({ view, props }: Drawing<Props>): ReactNode {
  const isFunction = typeof view === 'function' && !view.prototype?.isReactComponent;
  return isFunction ? (view as (props: Props) => ReactNode)(props) : createElement(view, props);
}

/**
 * Draws one of the app's cards or parts. `name` is what a warning calls it. A function with other source is another
 * component, which must not take over the hooks of the last.
 */
export function Mounted<Props extends object>({
  name,
  warn,
  view,
  props,
}: Drawing<Props> & { readonly name: string; readonly warn: Warn }): ReactNode {
  return (
    <Boundary key={typeof view === 'function' ? String(view) : ''} name={name} warn={warn}>
      <Inline view={view} props={props} />
    </Boundary>
  );
}
