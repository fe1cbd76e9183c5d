import {
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  ElementRef,
  inject,
  input,
  untracked,
} from '@angular/core';
import type { ChatMessage } from 'heddle';
import { connectGeneratedUi, isGeneratedUi, mountGeneratedUi, type GeneratedUiView } from '#view';
import { injectIsServer, keep, keepEarly } from './bridge.js';
import { toOptions, type Reactive } from './options.js';
import { CONFIGURATION, injectScopeChat } from './provider.js';

/**
 * Applies the provider's `openGenerativeUI` option to a hand-built chat. `HeddleChat` does this itself.
 *
 * @example
 * injectGeneratedUi({ agentId: 'builder' });
 */
export function injectGeneratedUi(given: Reactive<{ readonly agentId?: string }> = {}): void {
  const options = toOptions<{ readonly agentId?: string }>(given);
  keepEarly(
    injectScopeChat(() => options().agentId),
    connectGeneratedUi,
  );
}

/**
 * Draws a message that is an interface the agent wrote, and nothing for any other.
 *
 * @example
 * <heddle-generated-ui [message]="message" />
 */
@Component({
  selector: 'heddle-generated-ui',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: '',
})
export class HeddleGeneratedUi {
  readonly message = input.required<ChatMessage<unknown>>();
  readonly agentId = input<string>();

  constructor() {
    if (injectIsServer()) return;
    const { nativeElement: host } = inject<ElementRef<HTMLElement>>(ElementRef);
    const configuration = inject(CONFIGURATION, { optional: true });
    const chat = injectScopeChat(this.agentId);
    const id = computed(() => isGeneratedUi(this.message()) && this.message().id);
    const subject = computed(() => id() && { chat: chat() });
    let view: GeneratedUiView | undefined;
    const ensure = keep(subject, (current) => {
      view = current ? mountGeneratedUi(host, current.chat) : undefined;
      return view?.dispose;
    });
    effect(() => {
      const [, message, labels] = [subject(), this.message(), configuration?.().labels];
      ensure();
      untracked(() => isGeneratedUi(message) && view?.update(message, labels));
    });
  }
}
