import { ChangeDetectionStrategy, Component, input, signal } from '@angular/core';
import type { ExposedComponent } from 'heddle/angular';
import { PANES, type Assistant, type Pane } from '../chat.js';
import { Conversation } from './conversation.js';
import { Sidebar } from './sidebar.js';

/** Threads, the chat and the app, side by side. Its content is the app's own panel. */
@Component({
  selector: 'demo-workspace',
  imports: [Conversation, Sidebar],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'workspace', '[attr.data-pane]': 'pane()' },
  template: `
    <nav class="panes segments" aria-label="Panes">
      @for (each of panes; track each) {
        <button [attr.aria-current]="each === pane()" (click)="pane.set(each)">
          {{ each === 'Panel' ? assistant().panel : each }}
        </button>
      }
    </nav>
    <demo-sidebar (opened)="pane.set('Chat')" />
    <demo-conversation [assistant]="assistant()" [components]="components()" />
    <aside class="panel" [attr.aria-label]="assistant().panel"><ng-content /></aside>
  `,
})
export class Workspace {
  readonly assistant = input.required<Assistant>();
  readonly components = input<readonly ExposedComponent[]>([]);
  protected readonly panes = PANES;
  protected readonly pane = signal<Pane>('Chat');
}
