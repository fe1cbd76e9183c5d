import { Directive, effect, ElementRef, inject, input, untracked, type InputSignal } from '@angular/core';
import type { Chat, ChatMessage, Labels } from 'heddle';
import { mountActivity, type ActivityView, type ConversationOptions } from '#parts';
import { injectIsServer, keep } from '../bridge.js';

/** The place of an activity that Heddle draws by itself. */
@Directive({ selector: '[heddleActivity]', host: { 'data-part': 'activity' } })
export class ActivityOutlet {
  readonly message: InputSignal<ChatMessage> = input.required({ alias: 'heddleActivity' });
  readonly chat: InputSignal<Chat> = input.required();
  readonly labels: InputSignal<Labels> = input.required();
  readonly markdown: InputSignal<ConversationOptions['markdown']> = input();

  constructor() {
    if (injectIsServer()) return;
    const { nativeElement: host } = inject<ElementRef<HTMLElement>>(ElementRef);
    let view: ActivityView | undefined;
    const ensure = keep(this.chat, (chat) => (view = mountActivity(host, chat)).dispose);
    effect(() => {
      const [, message, labels, markdown] = [this.chat(), this.message(), this.labels(), this.markdown()];
      ensure();
      untracked(() => view?.update(message, labels, markdown));
    });
  }
}
