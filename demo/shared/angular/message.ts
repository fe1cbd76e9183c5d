import { ChangeDetectionStrategy, Component, computed, input, signal } from '@angular/core';
import type { Branch, ChatActions } from 'heddle';
import { HeddleMessage, HeddleToolCall, type UiChatMessage } from 'heddle/angular';
import { submitOnEnter, takeText, textOf } from '../chat.js';
import { Autofocus, IconButton, Markdown } from './parts.js';

@Component({
  selector: 'demo-message',
  imports: [Autofocus, HeddleMessage, HeddleToolCall, IconButton, Markdown],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @let shown = message();
    @if (isEditing()) {
      <form class="editor" (submit)="save($event)" (keydown.escape)="isEditing.set(false)">
        <textarea
          name="text"
          aria-label="Edited message"
          [value]="text()"
          required
          autofocus
          (keydown)="submitOnEnter($event)"
        ></textarea>
        <button type="button" class="button" (click)="isEditing.set(false)">Cancel</button>
        <button class="button primary" [disabled]="isBusy()">Save</button>
      </form>
    } @else {
      <article class="message" [attr.data-role]="shown.role" [attr.data-status]="shown.status">
        @if (shown.role === 'assistant') {
          @if (shown.ui) {
            <heddle-message [message]="shown" />
          } @else if (text()) {
            <demo-markdown [text]="text()" />
          }
          @for (call of shown.toolCalls; track call.id) {
            <heddle-tool-call [call]="call" />
          }
        } @else {
          <p class="bubble">{{ text() }}</p>
        }
        @if (hasActions()) {
          <fieldset class="actions" [disabled]="isBusy()">
            @if (shown.role === 'user') {
              <button icon="edit" label="Edit" (click)="isEditing.set(true)"></button>
            } @else {
              <button icon="again" label="Regenerate" (click)="chat().regenerate(shown.id)"></button>
            }
            @if (branch(); as branch) {
              <button
                icon="previous"
                label="Previous version"
                [disabled]="branch.index === 0"
                (click)="chat().selectBranch(shown.id, branch.index - 1)"
              ></button>
              <span>{{ branch.index + 1 }} / {{ branch.count }}</span>
              <button
                icon="next"
                label="Next version"
                [disabled]="branch.index === branch.count - 1"
                (click)="chat().selectBranch(shown.id, branch.index + 1)"
              ></button>
            }
          </fieldset>
        }
      </article>
    }
  `,
})
export class Message {
  readonly message = input.required<UiChatMessage>();
  readonly branch = input<Branch>();
  readonly hasActions = input.required<boolean>();
  readonly isBusy = input.required<boolean>();
  readonly chat = input.required<Pick<ChatActions, 'edit' | 'regenerate' | 'selectBranch'>>();
  protected readonly isEditing = signal(false);
  protected readonly text = computed(() => textOf(this.message()));
  protected readonly submitOnEnter = submitOnEnter;

  protected save(event: Event): void {
    void this.chat().edit(this.message().id, takeText(event));
    this.isEditing.set(false);
  }
}
