import {
  ChangeDetectionStrategy,
  Component,
  effect,
  ElementRef,
  inject,
  input,
  untracked,
  type InputSignal,
} from '@angular/core';
import type { Chat, ChatMessage, Labels } from 'heddle';
import {
  createOutlets,
  mountActivityWith,
  slotsOf,
  type MountedActivity,
  type ConversationOptions,
} from '#parts';
import { injectIsServer, keep, watchValue } from '../bridge.js';
import type { View } from '../components.js';
import { MOUNTED_OUTLETS, MountedOutlet } from '../mounted-outlets.js';

/** The place of an activity that Heddle draws by itself. */
@Component({
  selector: '[heddleActivity]',
  imports: [MountedOutlet],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { 'data-part': 'activity' },
  template: MOUNTED_OUTLETS,
})
export class ActivityOutlet {
  readonly message: InputSignal<ChatMessage> = input.required({ alias: 'heddleActivity' });
  readonly chat: InputSignal<Chat> = input.required();
  readonly labels: InputSignal<Labels> = input.required();
  readonly markdown: InputSignal<ConversationOptions['markdown']> = input();

  readonly #outlets = createOutlets<View>();
  protected readonly filled = watchValue(() => this.#outlets);

  constructor() {
    if (injectIsServer()) return;
    const { nativeElement: host } = inject<ElementRef<HTMLElement>>(ElementRef);
    let view: MountedActivity | undefined;
    const slots = { ...slotsOf(this.#outlets), host };
    const ensure = keep(this.chat, (chat) => (view = mountActivityWith(host, chat, slots)).dispose);
    effect(() => {
      const [, message, labels, markdown] = [this.chat(), this.message(), this.labels(), this.markdown()];
      ensure();
      untracked(() => view?.update(message, labels, markdown));
    });
  }
}
