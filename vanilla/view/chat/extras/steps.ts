import type { Run } from 'heddle';
import { h, part, set, write } from '../../../dom.js';
import { icon } from '../../icons.js';
import type { Wording } from '../../wording.js';
import { foldable, type Foldable } from './foldable.js';

/** Returns the function that draws the steps of some runs: open while they are live, and folded after. */
export function createStepList(
  wording: Wording,
  isLive: boolean,
): (runs: readonly Run[]) => HTMLElement | undefined {
  const items: HTMLElement[] = [];
  let view: Foldable | undefined;
  return (runs) => {
    const steps = runs.flatMap((run) => run.steps.map((step) => ({ ...step, run })));
    if (!steps.length) return undefined;
    view ??= foldable(wording, 'steps', 'assistantMessageStepsLabel', isLive);
    items.length = steps.length;
    steps.forEach(({ name, status, run }, index) => {
      const item = (items[index] ??= part('li', 'step', icon('check'), h('bdi')));
      const isCurrent = status === 'running' && run.status === 'running';
      set(item, { 'data-status': status, 'aria-current': isCurrent ? 'step' : undefined });
      write(item.lastChild!, name);
    });
    view.fill(items);
    return view.element;
  };
}
