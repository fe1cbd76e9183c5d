import { merge, Subject, type Observable } from 'rxjs';
import type { Thread } from 'heddle';
import { closeOnEscape, isSubmitKey } from '../behaviour/keys.js';
import type { Label } from '../behaviour/labels.js';
import { succeeds } from '../behaviour/threads.js';
import { listen } from '../dom.js';
import { actionButton, buttonIn, focusSoon, type Control, type Scope } from './control.js';
import type { ThreadsScope } from './threads.js';

type Mode = 'resting' | 'renaming' | 'deleting';

/** What the parts of one thread in a list share. */
export class ThreadScope implements Scope {
  readonly #changed$ = new Subject<void>();
  readonly changes$: Observable<unknown>;
  readonly label: Label;
  mode: Mode = 'resting';
  element?: HTMLElement;

  constructor(
    readonly threads: ThreadsScope,
    private last: Thread,
  ) {
    this.changes$ = merge(threads.changes$, this.#changed$);
    this.label = threads.label;
  }

  get thread(): Thread {
    return (this.last = this.threads.snapshot.threads.find(({ id }) => id === this.last.id) ?? this.last);
  }

  get name(): string {
    return this.thread.name ?? this.label('threadUntitledText');
  }

  get isCurrent(): boolean {
    return this.threads.chat.snapshot.threadId === this.last.id;
  }

  /** @param action Whose button gets the focus. */
  enter(mode: Mode, action?: string): void {
    this.mode = mode;
    this.#changed$.next();
    if (action) focusSoon(() => buttonIn(this.element, action));
  }

  /** Makes a change that may take the thread out of the list, and the focus with it. */
  async remove(change: Promise<void>): Promise<boolean> {
    const isDone = await succeeds(change);
    focusSoon(() =>
      buttonIn(
        this.element?.isConnected ? this.element : this.threads.element,
        this.element?.isConnected ? 'open' : 'newThread',
      ),
    );
    return isDone;
  }
}

export const THREAD_ROOT: Control<ThreadScope> = {
  look: ({ thread, isCurrent, mode }) => ({
    attributes: {
      'data-current': isCurrent,
      'data-archived': thread.archived,
      'data-renaming': mode === 'renaming',
      'data-deleting': mode === 'deleting',
    },
  }),
  connect(scope, element) {
    scope.element = element;
    closeOnEscape(element, () => scope.mode !== 'resting' && scope.enter('resting', 'open'));
  },
};

export const THREAD_EDITOR: Control<ThreadScope> = {
  look: ({ label, mode }) => ({
    isAbsent: mode !== 'renaming',
    attributes: { dir: 'auto', 'aria-label': label('threadNameLabel') },
  }),
  connect(scope, element, signal) {
    const input = Object.assign(element as HTMLInputElement, { value: scope.thread.name ?? '' });
    let isSaving = false;
    // After a failure the name stays in its box, to be tried again.
    async function save(refocus?: string): Promise<void> {
      const { thread, threads, mode } = scope;
      const name = input.value.trim();
      if (isSaving || mode !== 'renaming') return;
      isSaving = true;
      if (!name || name === thread.name || (await succeeds(threads.list!.renameThread(thread.id, name))))
        scope.enter('resting', refocus);
      isSaving = false;
    }
    listen(input, 'blur', () => save(), signal);
    listen(input, 'keydown', (event) => isSubmitKey(event) && (event.preventDefault(), save('open')), signal);
    input.focus();
    input.select();
  },
};

export type ThreadActionName = 'open' | 'rename' | 'archive' | 'delete' | 'confirmDelete' | 'cancel';

export const THREAD_ACTION = /* @__PURE__ */ actionButton<ThreadScope, ThreadActionName>({
  open: {
    look: ({ name, isCurrent, mode }) => ({
      label: name,
      attributes: { dir: 'auto', 'aria-current': isCurrent && 'true' },
      isAbsent: mode !== 'resting',
    }),
    run: ({ threads, thread }) => threads.open(thread.id),
  },
  rename: {
    look: ({ label, mode }) => ({ label: label('threadRenameLabel'), isAbsent: mode !== 'resting' }),
    run: (scope) => scope.enter('renaming'),
  },
  archive: {
    look: ({ label, thread, mode }) => ({
      label: label(thread.archived ? 'threadUnarchiveLabel' : 'threadArchiveLabel'),
      isAbsent: mode !== 'resting',
    }),
    run(scope) {
      const { id, archived } = scope.thread;
      return scope.remove(scope.threads.list![archived ? 'unarchiveThread' : 'archiveThread'](id));
    },
  },
  delete: {
    look: ({ label, mode }) => ({ label: label('threadDeleteLabel'), isAbsent: mode !== 'resting' }),
    run: (scope) => scope.enter('deleting', 'cancel'),
  },
  confirmDelete: {
    look: ({ label, name, mode }) => ({
      label: label('threadDeleteConfirmText', { name }),
      isAbsent: mode !== 'deleting',
    }),
    async run(scope) {
      const { threads, thread } = scope;
      if ((await scope.remove(threads.list!.deleteThread(thread.id))) && scope.isCurrent) threads.open();
    },
  },
  cancel: {
    look: ({ label, mode }) => ({ label: label('threadDeleteCancelLabel'), isAbsent: mode !== 'deleting' }),
    run: (scope) => scope.enter('resting', 'delete'),
  },
});
