import '@angular/compiler';
import { ChangeDetectionStrategy, Component, signal } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { HEDDLE_PARTS, injectDraft, provideHeddle } from 'heddle/angular';
import { composerOptions } from './composer-options.js';

@Component({
  selector: 'app-root',
  imports: [HEDDLE_PARTS],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <div
      heddleConversationRoot
      #chat="heddleConversation"
      [options]="tools"
      [mentions]="options.mentions"
      [commands]="options.commands"
      [beforeSend]="options.beforeSend"
      [composerDisabled]="isDisabled()"
    >
      <button (click)="isDisabled.set(true)">Disable</button>
      <button (click)="draft.focus()">Write</button>
      @for (message of chat.messages(); track message.id) {
        <article [heddleMessageRoot]="message">
          <div heddleMessageBody></div>
          <textarea heddleMessageEditor></textarea>
          @for (action of actions; track action) {
            <button [heddleMessageAction]="action"></button>
          }
          <span heddleMessagePosition></span>
        </article>
      }
      @for (approval of chat.approvals(); track approval.id) {
        <form [heddleApprovalRoot]="approval">
          <div heddleApprovalBody></div>
          <button heddleApprovalAction="approve"></button>
          <button heddleApprovalAction="decline"></button>
        </form>
      }
      <form heddleComposerRoot>
        <p heddleComposerProblems></p>
        <textarea heddleComposerInput></textarea>
        <div heddleComposerMenu>
          @for (option of chat.menu(); track option.id) {
            <div [heddleComposerOption]="option"></div>
          }
        </div>
        <button heddleComposerAction="stop"></button>
        <button heddleComposerAction="record"></button>
        <button heddleComposerAction="finishRecording"></button>
        <button heddleComposerAction="send" class="outer inner"><svg width="24" height="24" /></button>
      </form>
    </div>
  `,
})
export class App {
  readonly options = composerOptions;
  readonly actions = ['edit', 'save', 'regenerate', 'thumbsUp', 'previous', 'next'] as const;
  readonly isDisabled = signal(false);
  readonly tools = { tools: [{ name: 'wipe', description: 'Wipe', human: true as const }] };
  readonly draft = injectDraft();
}

void bootstrapApplication(App, { providers: [provideHeddle({ url: '/api/heddle' })] });
