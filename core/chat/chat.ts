import { distinctUntilChanged, map, merge, Subject, type Observable, type Subscription } from 'rxjs';
import { createThreadId } from '../ids.js';
import type { RunNode } from '../log/run-tree.js';
import type { OpenGenerativeUIOptions } from '../open-ui/types.js';
import { partsChanged$ } from '../part.js';
import type { AgentEvent, Message } from '../protocol/types.js';
import { Store } from '../store.js';
import { RegistryNode } from '../tools/registry.js';
import type { Backend, Settings } from '../transport/backend.js';
import type { Catalog } from '../ui/catalog.js';
import { createActions } from './actions.js';
import { joinContent } from './content.js';
import { devtoolsPart } from './devtools-part.js';
import type { DevtoolsExtension } from './devtools.js';
import type { Drafts } from './drafts/drafts.js';
import { DraftKeeper } from './drafts/keeper.js';
import { shelvesChanged$ } from './drafts/shelf.js';
import { checkedDraft, EMPTY_DRAFT } from './drafts/unsent.js';
import { Offer } from './offer.js';
import { snapshotReader } from './snapshot.js';
import { StateDraft } from './state-draft.js';
import type { Chat, ChatActions, ChatOptions, ChatSnapshot, DraftActions } from './types.js';
import { Visit } from './visit.js';

export const DEFAULT_AGENT_ID = 'default';

/** What a chat needs from its client. */
export interface ChatHome {
  readonly backend: Backend;
  readonly settings: Settings;
  readonly registry: RegistryNode;
  readonly drafts: Drafts;
  /** Only held here. A view acts on it, so that other apps do not carry the code. */
  openGenerativeUI?(): boolean | OpenGenerativeUIOptions | undefined;
}

/** A chat as the bindings hold it. Making one has no effect, so it is safe during a render. */
export interface ChatSession<State = unknown> extends Chat<State> {
  readonly home: ChatHome;
  readonly registry: RegistryNode;
  /** The actions alone, each with a stable reference. */
  readonly actions: ChatActions<State>;
  /** The components on offer now, in which a binding looks up what to draw. */
  catalog(): Catalog | undefined;
  /** Gives `initialMessages` to a chat that another component made without any, if it is still empty. */
  begin(initialMessages: readonly Message[]): void;
  /**
   * Says who reads the messages, until the returned function is called. While only views that call `loadFile` do,
   * a history's attachments are left as marks.
   */
  addReader(kind: 'view' | 'app'): () => void;
  /** The base64 of the file that a mark stands for. */
  loadFile(id: string): Promise<string | undefined>;
  /** The runs of the branch that shows, oldest first. */
  runs(): RunNode[];
  /** Opens a thread whose id was just made up, so that there is no history to wait for. */
  startThread(threadId: string): void;
  /** Connects. Any action does so too. */
  open(): void;
  /** Disconnects, until the next `open`. */
  close(): void;
}

export interface SessionOptions<State> extends ChatOptions<State> {
  /** Tells the chat from others on the page, so that each gets its own new thread's draft back after a reload. */
  readonly name?: string;
}

/** @param isNew Whether `options.threadId` was just made up, so that there is no history to wait for. */
export function createChatSession<State>(
  home: ChatHome,
  options: SessionOptions<State>,
  isNew = !options.threadId,
): ChatSession<State> {
  const { agentId = DEFAULT_AGENT_ID } = options;
  const registry = new RegistryNode(home.registry, agentId);
  registry.add(options);
  const offer = new Offer(registry);
  const events$ = new Subject<AgentEvent>();
  /** Unsent writes to the state wait for the user to come back to their thread. */
  const stateDrafts = new Map<string, StateDraft>();
  const keeper = new DraftKeeper(home.drafts, agentId, options.name);
  const readers = { view: 0, app: 0 };
  const defersFiles = (): boolean => readers.view > 0 && readers.app === 0;
  let visit: Visit;
  let read: () => ChatSnapshot;
  let watching: Subscription | undefined;
  let attending: Subscription | undefined;
  let isDisposed = false;
  let hasBegun = !!options.initialMessages;

  function enter(threadId: string, isNew: boolean, initialMessages?: readonly Message[]): void {
    const draft = stateDrafts.get(threadId) ?? new StateDraft();
    stateDrafts.set(threadId, draft);
    if (isNew) keeper.beginBlank(threadId, visit?.options.threadId);
    const onChange = (isStreamed: boolean): void => (isStreamed ? store.publishSoon() : store.publish());
    const onEvent = (event: AgentEvent): void => void (events$.observed && events$.next(event));
    visit = new Visit({
      ...home,
      agentId,
      threadId,
      isNew,
      initialMessages,
      offer,
      draft,
      defersFiles,
      onChange,
      onEvent,
      onSent: (messages) => keeper.sent(threadId, messages),
    });
    read = snapshotReader(visit);
  }

  function arrive(): void {
    visit.open();
    attending = keeper.attend(visit);
  }

  function leave(): void {
    attending?.unsubscribe();
    visit.close();
    if (visit.options.draft.isEmpty) stateDrafts.delete(visit.options.threadId);
  }

  function move(...to: Parameters<typeof enter>): void {
    leave();
    enter(...to);
    if (watching) arrive();
    draftStore.publish();
    store.publish();
  }

  function open(): void {
    if (watching || isDisposed) return;
    watching = merge(registry.changes$, partsChanged$).subscribe(() => store.publish());
    watching.add(merge(shelvesChanged$, home.drafts.identified$).subscribe(() => draftStore.publish()));
    const extension: DevtoolsExtension | undefined = Reflect.get(globalThis, '__REDUX_DEVTOOLS_EXTENSION__');
    if (extension)
      watching.add(devtoolsPart.use(({ offerToDevtools }) => offerToDevtools(extension, chat, watching!)));
    arrive();
    draftStore.publish();
    store.publish();
  }

  function close(): void {
    if (!watching) return;
    watching.unsubscribe();
    watching = undefined;
    leave();
    enter(visit.options.threadId, false, visit.options.initialMessages);
  }

  function switchThread(threadId?: string): void {
    // As an event handler, this gets an event for an id.
    const isNew = !threadId || typeof threadId === 'object';
    moveTo(isNew ? createThreadId() : String(threadId), isNew);
  }

  function moveTo(threadId: string, isNew: boolean): void {
    if (!isDisposed && threadId !== visit.options.threadId) move(threadId, isNew);
  }

  function begin(initialMessages: readonly Message[]): void {
    if (hasBegun || isDisposed || read().messages.length) return;
    hasBegun = true;
    move(visit.options.threadId, visit.options.isNew, initialMessages);
  }

  enter(options.threadId || createThreadId(), isNew, options.initialMessages);
  const store = new Store(() => read() as ChatSnapshot<State>);
  const draftStore = new Store(() => keeper.read(visit.options.threadId));
  const select = <Key extends keyof ChatSnapshot>(key: Key): Observable<ChatSnapshot<State>[Key]> =>
    store.snapshot$.pipe(
      map((snapshot) => snapshot[key]),
      distinctUntilChanged(),
    );
  const openVisit = (): Visit => {
    open();
    return visit;
  };
  const draftActions: DraftActions = {
    setDraft(change, threadId = visit.options.threadId) {
      open();
      const next = typeof change === 'function' ? change(keeper.read(threadId)) : change;
      keeper.write(threadId, checkedDraft(next));
    },
    sendDraft() {
      const content = joinContent(keeper.read(openVisit().options.threadId));
      if (content.length) draftActions.setDraft(EMPTY_DRAFT);
      return actions.send(content);
    },
  };
  const actions = { ...createActions(openVisit), ...draftActions, switchThread } as ChatActions<State>;

  const chat: ChatSession<State> = {
    ...actions,
    actions,
    agentId,
    home,
    registry,
    get snapshot() {
      return store.snapshot;
    },
    snapshot$: store.snapshot$,
    messages$: select('messages'),
    state$: select('state'),
    status$: select('status'),
    get draft() {
      return draftStore.snapshot;
    },
    draft$: draftStore.snapshot$,
    events$: events$.asObservable(),
    catalog: () => offer.catalog,
    addReader(kind) {
      readers[kind]++;
      if (kind === 'app') visit.fetchDeferredFiles();
      return () => void readers[kind]--;
    },
    loadFile: (id) => visit.loadFile(id),
    runs: () => visit.facts.log.path(),
    begin,
    startThread: (threadId) => moveTo(threadId, true),
    open,
    close,
    dispose() {
      isDisposed = true;
      watching?.unsubscribe();
      leave();
      store.complete();
      draftStore.complete();
      events$.complete();
    },
  };
  return chat;
}
