import { h } from '../dom.js';
import { paintersPart } from './painters-part.js';
import type { Painter } from './tree.js';

type Painters = NonNullable<typeof paintersPart.module>;

/** Makes a painter once the code for that is here. Until then, its text shows as it is. */
export const lazyPainter =
  <Props>(
    create: (painters: Painters, element: HTMLElement) => Painter<Props>,
    textOf: (props: Props) => string,
  ) =>
  (element: HTMLElement): Painter<Props> => {
    let painter: Painter<Props> | undefined;
    let latest: Props | undefined;
    const waiting = paintersPart.use((painters) => {
      element.replaceChildren();
      painter = create(painters, element);
      if (latest) painter.update(latest);
    });
    return {
      update(props) {
        if (painter) return painter.update(props);
        element.replaceChildren(h('span', '', textOf((latest = props))));
        (element.firstChild as HTMLElement).style.whiteSpace = 'pre-wrap';
      },
      dispose() {
        waiting.unsubscribe();
        painter?.dispose?.();
      },
    };
  };
