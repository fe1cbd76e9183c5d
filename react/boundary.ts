import {
  Component,
  createElement,
  Suspense,
  useState,
  useSyncExternalStore,
  version,
  type ComponentType,
  type ReactNode,
  type SuspenseProps,
} from 'react';
import type { Warn } from '#basics';
import { drawFailure } from '#binding';

interface Props {
  readonly name: string;
  readonly warn: Warn;
  /** Shown while the component suspends. */
  readonly fallback?: ComponentType;
  readonly children: ReactNode;
}

interface State {
  readonly children?: ReactNode;
  readonly hasFailed: boolean;
}

const ignoreChanges = () => (): void => {};

/**
 * React 18 reports an error, and throws the server's HTML away, if a boundary is updated before it has hydrated,
 * as a chat's are. So there, what a server rendered gets none.
 */
function SuspenseFor18(props: SuspenseProps): ReactNode {
  const [isFromServer] = useState(
    useSyncExternalStore(
      ignoreChanges,
      () => false,
      () => true,
    ),
  );
  return isFromServer ? props.children : createElement(Suspense, props);
}

/**
 * Keeps one of the app's components from taking the page with it. One that suspends waits alone. One that throws is
 * left out, and new children get a new try, as half a value may be why.
 */
export class Boundary extends Component<Props, State> {
  override state: State = { hasFailed: false };
  #hasWarned = false;

  static getDerivedStateFromProps({ children }: Props, state: State): State | null {
    return children === state.children ? null : { children, hasFailed: false };
  }

  static getDerivedStateFromError(): State {
    return { hasFailed: true };
  }

  override componentDidCatch(error: unknown): void {
    if (!this.#hasWarned) this.props.warn(drawFailure(this.props.name, error));
    this.#hasWarned = true;
  }

  override render(): ReactNode {
    if (this.state.hasFailed) return null;
    const { fallback: view, children } = this.props;
    // A fallback is the app's too, so it may suspend in its turn.
    const fallback = view && createElement(Suspense, { fallback: null }, createElement(view));
    const boundary = version.startsWith('18.') ? SuspenseFor18 : Suspense;
    return createElement(boundary, { fallback: fallback ?? null }, children);
  }
}
