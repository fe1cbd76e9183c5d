import { booleanAttribute, Directive, input, output, type InputSignal, type Signal } from '@angular/core';
import type { Labels, Thread, ThreadMetadata } from 'heddle';
import {
  THREAD_ACTION,
  THREAD_EDITOR,
  THREAD_ROOT,
  THREADS_ACTION,
  THREADS_NOTICE,
  THREADS_ROOT,
  THREADS_SEARCH,
  ThreadScope,
  ThreadsScope,
  type ThreadActionName,
  type ThreadsActionName,
} from '#parts';
import { injectLabels } from '../configuration.js';
import { injectSharedChat } from '../shared-chat.js';
import { connectControl, injectRoot, itemScope, rootScope, scopes, watchScope } from './control.js';

/**
 * Holds the parts of a list of the user's threads with an agent. Choosing one opens it in the scope's chat.
 *
 * @example
 * <nav heddleThreadsRoot #list="heddleThreads"><button heddleThreadsAction="newThread"></button>…</nav>
 */
@Directive({ selector: '[heddleThreadsRoot]', exportAs: 'heddleThreads' })
export class HeddleThreadsRoot {
  readonly agentId = input<string>();
  /** Threads in a page. Default 50. */
  readonly limit = input<number>();
  /** Lists only the threads whose metadata has each of these members. */
  readonly metadata = input<ThreadMetadata>();
  readonly includeArchived = input(false, { transform: booleanAttribute });
  readonly labels: InputSignal<Partial<Labels> | undefined> = input();
  /** The thread that the list has opened, a new one included. */
  readonly threadSelect = output<string>();
  /** The threads that have been loaded. */
  readonly threads: Signal<readonly Thread[]>;

  constructor() {
    const { chat } = injectSharedChat(() => ({ agentId: this.agentId() }));
    const labels = injectLabels(this.labels);
    const onSelect = (threadId: string): void => this.threadSelect.emit(threadId);
    const scope = rootScope(
      chat,
      () => ({
        labels: labels(),
        limit: this.limit(),
        metadata: this.metadata(),
        includeArchived: this.includeArchived(),
        onSelect,
      }),
      (session, read) => new ThreadsScope(session, read),
    );
    scopes.set(this, scope);
    this.threads = watchScope(scope, ({ snapshot }) => snapshot.threads);
    connectControl(THREADS_ROOT, scope);
  }
}

const injectList = (): Signal<ThreadsScope> => injectRoot(HeddleThreadsRoot, 'heddleThreadsRoot');

/**
 * The box that searches the list.
 *
 * @example
 * <input heddleThreadsSearch placeholder="Find a chat" />
 */
@Directive({ selector: 'input[heddleThreadsSearch]' })
export class HeddleThreadsSearch {
  constructor() {
    connectControl(THREADS_SEARCH, injectList());
  }
}

/**
 * Says why the list is empty, or what went wrong.
 *
 * @example
 * <p heddleThreadsNotice class="quiet"></p>
 */
@Directive({ selector: '[heddleThreadsNotice]' })
export class HeddleThreadsNotice {
  constructor() {
    connectControl(THREADS_NOTICE, injectList());
  }
}

/**
 * A button that acts on the whole list.
 *
 * @example
 * <button heddleThreadsAction="newThread">New chat</button>
 */
@Directive({ selector: '[heddleThreadsAction]' })
export class HeddleThreadsAction {
  readonly action = input.required<ThreadsActionName>({ alias: 'heddleThreadsAction' });

  constructor() {
    connectControl(THREADS_ACTION, injectList(), this.action);
  }
}

/**
 * Holds the parts of one thread in the list.
 *
 * @example
 * <li [heddleThreadRoot]="thread"><button heddleThreadAction="open"></button></li>
 */
@Directive({ selector: '[heddleThreadRoot]' })
export class HeddleThreadRoot {
  readonly thread = input.required<Thread>({ alias: 'heddleThreadRoot' });

  constructor() {
    const scope = itemScope(injectList(), this.thread, ThreadScope);
    scopes.set(this, scope);
    connectControl(THREAD_ROOT, scope);
  }
}

const injectThread = (): Signal<ThreadScope> => injectRoot(HeddleThreadRoot, 'heddleThreadRoot');

/**
 * The box for a thread's name, while it is being renamed.
 *
 * @example
 * <input heddleThreadEditor /><button heddleThreadAction="rename"></button>
 */
@Directive({ selector: 'input[heddleThreadEditor]' })
export class HeddleThreadEditor {
  constructor() {
    connectControl(THREAD_EDITOR, injectThread());
  }
}

/**
 * A button that acts on a thread. That of `open` shows the thread's name.
 *
 * @example
 * <button heddleThreadAction="archive"></button>
 */
@Directive({ selector: '[heddleThreadAction]' })
export class HeddleThreadAction {
  readonly action = input.required<ThreadActionName>({ alias: 'heddleThreadAction' });

  constructor() {
    connectControl(THREAD_ACTION, injectThread(), this.action);
  }
}
