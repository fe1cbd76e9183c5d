import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { HEDDLE_PARTS, type ExposedComponent } from 'heddle/angular';
import { MESSAGE_ACTIONS, type Assistant } from '../chat.js';

/** A chat built from the unstyled parts. */
@Component({
  selector: 'demo-conversation',
  imports: [HEDDLE_PARTS],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <main
      heddleConversationRoot
      #chat="heddleConversation"
      class="chat"
      [components]="components()"
      [options]="{ system: assistant().system }"
    >
      <div heddleConversationViewport class="messages">
        <div heddleConversationEmpty class="welcome">
          <h2>{{ assistant().greeting }}</h2>
          <p>{{ assistant().introduction }}</p>
        </div>
        @for (message of chat.messages(); track message.id) {
          <article [heddleMessageRoot]="message" class="message">
            <div heddleMessageBody class="body"></div>
            <textarea heddleMessageEditor></textarea>
            <div class="actions">
              @for (action of actions; track action) {
                <button [heddleMessageAction]="action"></button>
              }
              <span heddleMessagePosition></span>
              <button heddleMessageAction="next"></button>
            </div>
          </article>
        }
        <div class="working"></div>
        <p heddleConversationError class="failure"></p>
        <button heddleConversationAction="retry" class="button"></button>
      </div>
      <div class="chips">
        @for (suggestion of chat.suggestions(); track suggestion.title) {
          <button [heddleSuggestionAction]="suggestion"></button>
        }
        @for (file of chat.files(); track file) {
          <button [heddleComposerFile]="file"></button>
        }
        <p heddleComposerProblems class="failure"></p>
      </div>
      <form heddleComposerRoot class="composer">
        <button heddleComposerAction="addFiles"></button>
        <textarea heddleComposerInput [attr.placeholder]="assistant().placeholder"></textarea>
        <button heddleComposerAction="stop"></button>
        <button heddleComposerAction="send"></button>
      </form>
    </main>
  `,
})
export class Conversation {
  readonly assistant = input.required<Assistant>();
  readonly components = input.required<readonly ExposedComponent[]>();
  protected readonly actions = MESSAGE_ACTIONS;
}
