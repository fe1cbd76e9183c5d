import { ChangeDetectionStrategy, Component, computed, input, output, signal } from '@angular/core';
import type { Thread, ThreadListActions } from 'heddle';
import { injectConnectionStatus, threadsResource } from 'heddle/angular';
import { CONNECTION_LABELS, nameOf, succeeds, takeText, THREADS_PER_PAGE } from '../chat.js';
import { followLink, openThread, route, threadHref } from '../route.js';
import { injectStore } from './mount.js';
import { Autofocus, IconButton } from './parts.js';

@Component({
  selector: 'li[demoThread]',
  imports: [Autofocus, IconButton],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'thread', '(keydown.escape)': 'mode.set("link")' },
  template: `
    @let id = thread().id;
    @switch (mode()) {
      @case ('link') {
        <a
          [href]="href()"
          [attr.aria-current]="openId() === id"
          [attr.data-archived]="thread().archived"
          (click)="open($event)"
          >{{ name() }}</a
        >
        <span class="actions">
          <button icon="edit" label="Rename" (click)="mode.set('rename')"></button>
          @if (thread().archived) {
            <button
              icon="unarchive"
              label="Unarchive"
              (click)="succeeds(list().unarchiveThread(id))"
            ></button>
          } @else {
            <button icon="archive" label="Archive" (click)="succeeds(list().archiveThread(id))"></button>
          }
          <button icon="delete" label="Delete" (click)="mode.set('delete')"></button>
        </span>
      }
      @case ('rename') {
        <form (submit)="rename($event)">
          <input name="text" aria-label="Thread name" [attr.value]="name()" required autofocus />
          <button icon="check" label="Save name"></button>
          <button type="button" icon="close" label="Cancel" (click)="mode.set('link')"></button>
        </form>
      }
      @case ('delete') {
        <div class="confirm">
          <p>Delete “{{ name() }}” for good?</p>
          <button class="button danger" (click)="remove()">Delete</button>
          <button class="button" autofocus (click)="mode.set('link')">Cancel</button>
        </div>
      }
    }
  `,
})
export class ThreadRow {
  readonly thread = input.required<Thread>({ alias: 'demoThread' });
  readonly list = input.required<ThreadListActions>();
  readonly opened = output();
  protected readonly mode = signal<'link' | 'rename' | 'delete'>('link');
  protected readonly openId = injectStore(route);
  protected readonly name = computed(() => nameOf(this.thread()));
  protected readonly href = computed(() => threadHref(this.thread().id));
  protected readonly succeeds = succeeds;

  protected open(event: MouseEvent): void {
    followLink(event, this.thread().id);
    this.opened.emit();
  }

  protected async rename(event: Event): Promise<void> {
    if (await succeeds(this.list().renameThread(this.thread().id, takeText(event)))) this.mode.set('link');
  }

  protected async remove(): Promise<void> {
    const { id } = this.thread();
    if ((await succeeds(this.list().deleteThread(id))) && route.get() === id) openThread();
  }
}

@Component({
  selector: 'nav[demoSidebar]',
  imports: [ThreadRow],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'sidebar', 'aria-label': 'Threads' },
  template: `
    <button class="button" data-icon="plus" (click)="openThread(); opened.emit()">New thread</button>
    <div class="threads">
      <ul>
        @for (thread of list.value(); track thread.id) {
          <li [demoThread]="thread" [list]="list" (opened)="opened.emit()"></li>
        }
      </ul>
      @if (!list.isLoading() && !list.value().length) {
        <p class="empty">Your conversations will be kept here.</p>
      }
      @if (list.hasMoreThreads()) {
        <button
          class="button quiet"
          [disabled]="list.isFetchingMore()"
          (click)="succeeds(list.fetchMoreThreads())"
        >
          Load more
        </button>
      }
    </div>
    @if (list.error(); as error) {
      <p class="failure" role="alert">{{ error.message }}</p>
    }
    <footer>
      <label
        ><input #archived type="checkbox" (change)="includeArchived.set(archived.checked)" /> Show
        archived</label
      >
      <span class="connection" role="status" [attr.data-status]="connection()">{{
        labels[connection()]
      }}</span>
    </footer>
  `,
})
export class Sidebar {
  readonly agentId = input.required<string>();
  readonly opened = output();
  protected readonly includeArchived = signal(false);
  protected readonly list = threadsResource({
    agentId: this.agentId,
    includeArchived: this.includeArchived,
    limit: THREADS_PER_PAGE,
  });
  protected readonly connection = injectConnectionStatus();
  protected readonly labels = CONNECTION_LABELS;
  protected readonly openThread = openThread;
  protected readonly succeeds = succeeds;
}
