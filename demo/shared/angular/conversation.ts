import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import { injectSuggestions, uiChatResource, type ExposedComponent } from 'heddle/angular';
import { endsTurn, isShown, setbackOf, submitOnEnter, takeText, type Assistant } from '../chat.js';
import { Message } from './message.js';
import { IconButton } from './parts.js';

/** A chat built by hand from the resources. */
@Component({
  selector: 'main[demoConversation]',
  imports: [IconButton, Message],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'chat', '[attr.data-status]': 'chat.chatStatus()' },
  template: `
    <div class="scroller">
      <div class="messages" role="log" aria-label="Conversation" [attr.aria-busy]="isRunning()">
        @if (!messages().length && chat.chatStatus() === 'idle') {
          <div class="welcome">
            <h2>{{ assistant().greeting }}</h2>
            <p>{{ assistant().introduction }}</p>
          </div>
        }
        @for (message of messages(); track message.id) {
          <demo-message
            [message]="message"
            [branch]="chat.branches().get(message.id)"
            [hasActions]="message.role === 'user' || endsTurn(messages(), $index)"
            [isBusy]="isRunning()"
            [chat]="chat"
          />
        }
        @if (chat.isLoading()) {
          <div class="working" aria-hidden="true"></div>
        }
        @if (setback(); as setback) {
          <div class="setback" [attr.role]="chat.error() ? 'alert' : null">
            <span>{{ setback }}</span>
            <button class="button" (click)="chat.retry()">Retry</button>
          </div>
        }
      </div>
    </div>
    <div class="chips">
      @for (suggestion of suggestions(); track suggestion.title) {
        <button (click)="chat.send(suggestion.message)">{{ suggestion.title }}</button>
      }
    </div>
    <form #form class="composer" (submit)="chat.send(takeText($event)); form.reset()">
      <textarea
        name="text"
        rows="1"
        aria-label="Message"
        [placeholder]="assistant().placeholder"
        (keydown)="submitOnEnter($event)"
      ></textarea>
      @if (isRunning()) {
        <button type="button" icon="stop" label="Stop" (click)="chat.stop()"></button>
      } @else {
        <button icon="send" label="Send"></button>
      }
    </form>
  `,
})
export class Conversation {
  readonly assistant = input.required<Assistant>();
  readonly components = input.required<readonly ExposedComponent[]>();
  protected readonly chat = uiChatResource({
    components: this.components,
    system: () => this.assistant().system,
  });
  protected readonly suggestions = injectSuggestions().suggestions;
  protected readonly messages = computed(() => this.chat.value().filter(isShown));
  protected readonly isRunning = computed(() => this.chat.chatStatus() === 'running');
  protected readonly setback = computed(
    () => !this.isRunning() && setbackOf(this.chat.error(), this.chat.run()),
  );
  protected readonly endsTurn = endsTurn;
  protected readonly submitOnEnter = submitOnEnter;
  protected readonly takeText = takeText;
}
