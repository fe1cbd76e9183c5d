import { Component, type ReactNode } from 'react';
import type { Warn } from '#basics';
import { drawFailure } from '#binding';

interface Props {
  readonly name: string;
  readonly warn: Warn;
  readonly children: ReactNode;
}

interface State {
  readonly children?: ReactNode;
  readonly hasFailed: boolean;
}

/** Draws nothing in place of a component that throws. New children get a new try, as half a value may be why. */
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
    return this.state.hasFailed ? null : this.props.children;
  }
}
