import { ChangeDetectionStrategy, Component, output, signal } from '@angular/core';
import { HEDDLE_PARTS, injectConnectionStatus } from 'heddle/angular';
import { CONNECTION_LABELS, THREAD_ACTIONS, THREADS_PER_PAGE } from '../chat.js';
import { openThread } from '../route.js';

@Component({
  selector: 'demo-sidebar',
  imports: [HEDDLE_PARTS],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <nav
      heddleThreadsRoot
      #list="heddleThreads"
      class="sidebar"
      [limit]="limit"
      [includeArchived]="includeArchived()"
      (threadSelect)="openThread($event); opened.emit()"
    >
      <button heddleThreadsAction="newThread" class="button" data-icon="plus"></button>
      <div class="threads">
        <ul>
          @for (thread of list.threads(); track thread.id) {
            <li [heddleThreadRoot]="thread" class="thread">
              <input heddleThreadEditor />
              @for (action of actions; track action) {
                <button [heddleThreadAction]="action"></button>
              }
            </li>
          }
        </ul>
        <p heddleThreadsNotice class="empty"></p>
        <button heddleThreadsAction="loadMore" class="button quiet"></button>
      </div>
      <footer>
        <label
          ><input #box type="checkbox" (change)="includeArchived.set(box.checked)" /> Show archived</label
        >
        <span class="connection" role="status" [attr.data-status]="connection()">{{
          labels[connection()]
        }}</span>
      </footer>
    </nav>
  `,
})
export class Sidebar {
  readonly opened = output();
  protected readonly includeArchived = signal(false);
  protected readonly connection = injectConnectionStatus();
  protected readonly limit = THREADS_PER_PAGE;
  protected readonly actions = THREAD_ACTIONS;
  protected readonly labels = CONNECTION_LABELS;
  protected readonly openThread = openThread;
}
