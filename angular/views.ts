import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  DestroyRef,
  ElementRef,
  inject,
  input,
  output,
  untracked,
  type InputSignal,
} from '@angular/core';
import type { Labels, ThreadMetadata } from 'heddle';
import { mountThreadList, type MountedView, type Theme } from '#view';
import { injectLabels } from './configuration.js';
import { injectSharedChat } from './shared-chat.js';

/** Keeps a view mounted for the current subject in the component's element, in a browser. */
export function keepView<Subject, Props>(
  subject: () => Subject,
  props: () => Props,
  mount: (host: HTMLElement, subject: Subject, props: Props) => MountedView<Props>,
): void {
  const host: HTMLElement = inject(ElementRef).nativeElement;
  let shown: { readonly subject: Subject; readonly view: MountedView<Props> } | undefined;
  afterRenderEffect(() => {
    const [current, latest] = [subject(), props()];
    untracked(() => {
      if (shown && shown.subject === current) return shown.view.update(latest);
      shown?.view.dispose();
      shown = { subject: current, view: mount(host, current, latest) };
    });
  });
  inject(DestroyRef).onDestroy(() => shown?.view.dispose());
}

/**
 * The ready-made list of the user's threads with an agent. Choosing one opens it in the scope's chat.
 *
 * @example
 * <heddle-thread-list (threadSelect)="remember($event)" />
 */
@Component({ selector: 'heddle-thread-list', template: '', changeDetection: ChangeDetectionStrategy.OnPush })
export class HeddleThreadList {
  readonly agentId = input<string>();
  readonly theme = input<Theme>();
  /** Threads in a page. Default 50. */
  readonly limit = input<number>();
  /** Lists only the threads whose metadata has each of these members. */
  readonly metadata = input<ThreadMetadata>();
  readonly labels: InputSignal<Partial<Labels> | undefined> = input();
  /** The thread that the list has opened, a new one included. */
  readonly threadSelect = output<string>();

  constructor() {
    const { chat } = injectSharedChat(() => ({ agentId: this.agentId() }));
    const labels = injectLabels(this.labels);
    const onSelect = (threadId: string): void => this.threadSelect.emit(threadId);
    keepView(
      chat,
      () => ({
        theme: this.theme(),
        limit: this.limit(),
        metadata: this.metadata(),
        labels: labels(),
        onSelect,
      }),
      mountThreadList,
    );
  }
}
