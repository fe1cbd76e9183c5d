import { memo, type CSSProperties, type ReactNode } from 'react';
import type { Outlet, OutletContent, Outlets } from '#view';
import { useRead } from './bridge.js';
import type { View } from './components.js';

/** A component that draws what an outlet holds. */
type Content = (props: { readonly content: OutletContent<View> }) => ReactNode;

const NO_OUTLETS: readonly Outlet<View>[] = [];
const NO_BOX: CSSProperties = { display: 'contents' };

const Filled = /* @__PURE__ */ memo(function Filled({
  slot,
  content$,
  Content,
}: Outlet<View> & { readonly Content: Content }): ReactNode {
  const content = useRead(content$, () => content$.value);
  return (
    <div slot={slot} style={NO_BOX}>
      <Content content={content} />
    </div>
  );
});

/** The children of a view's host: one for each of its outlets. */
export function FilledOutlets({
  outlets,
  Content,
}: {
  readonly outlets: Outlets<View>;
  readonly Content: Content;
}): ReactNode {
  const list = useRead(
    outlets,
    () => outlets.value,
    () => NO_OUTLETS,
  );
  return list.map((outlet) => <Filled key={outlet.slot} {...outlet} Content={Content} />);
}
