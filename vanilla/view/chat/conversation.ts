import { filter, merge, Subscription, take } from 'rxjs';
import type { ChatSnapshot, Interrupt, Suggestion } from 'heddle';
import { Part } from '#basics';
import { isDrawn, isWorking } from '../../behaviour/message-window.js';
import { changes, h, Keyed, part, set, show, write, type Widget } from '../../dom.js';
import { icon } from '../icons.js';
import { button } from '../wording.js';
import { createInterruptCard, type CardWidget } from './cards.js';
import type { ViewContext } from './context.js';
import { extrasPart } from './extras/part.js';
import { MessageList } from './message-list.js';
import { Slot } from '../../behaviour/outlets.js';
import { createScroller, type Scroller } from './scroller.js';

const suggestionsPart = /* @__PURE__ */ new Part(
  'suggestions',
  () => import('../../behaviour/suggestions.js'),
);

export interface Conversation {
  readonly scroller: Scroller;
  readonly list: MessageList;
  /** @param isStale Something outside the snapshot has changed: the props or the cards. */
  update(snapshot: ChatSnapshot, isStale: boolean): void;
}

/** All that scrolls: the welcome screen or the messages, and then questions, progress, an error and suggestions. */
export function createConversation(context: ViewContext): Conversation {
  const { chat, wording, signal } = context;
  const list = new MessageList(context);
  const greeting = wording.text(h('p'), 'welcomeMessageText');
  const welcome = part('div', 'welcome', h('div', 'emblem', icon('chat')), greeting);
  const ownWelcome = new Slot(context.outlets);
  const loading = part('div', 'loading', h('i'), h('i'), h('i'), wording.aside('chatLoadingText'));
  const working = part('div', 'working', h('i'), h('i'), h('i'), wording.aside('chatWorkingText'));
  const questions = new Keyed<CardWidget<Interrupt>>(h('div', 'stack'));
  const reason = set(h('span'), { dir: 'auto' });
  const retry = wording.textButton('chatRetryLabel', () => chat.retry(), '', 'regenerate');
  const explanation = set(h('div', '', wording.text(h('strong'), 'chatErrorTitleText'), reason), {
    role: 'alert',
  });
  const failure = part('div', 'error', icon('alert'), explanation, retry);
  const chips = new Keyed<Widget>(set(part('div', 'suggestions'), { role: 'group' }));
  const content = h('div', 'content', welcome, ownWelcome.element, loading, list.earlier, list.element);
  content.append(questions.element, working, failure, wording.name(chips.element, 'chatSuggestionsLabel'));
  const scroller = createScroller(context, content, list);
  const [stateChanged, promptChanged, questionsChanged] = [changes(), changes(), changes()];
  let drawProgress: (() => void) | undefined;
  let suggestions: readonly Suggestion[] = [];

  function drawSuggestions(): void {
    const { messages, status } = chat.snapshot;
    const isEmpty = status === 'idle' && !messages.some(isDrawn);
    const view = isEmpty && context.props.welcomeScreen;
    ownWelcome.mount('The welcome screen', view, { suggestions, send: chat.send });
    content.classList.toggle('empty', isEmpty);
    show(welcome, isEmpty && !view);
    chips.update(
      view ? [] : suggestions,
      ({ title, message }) => JSON.stringify([title, message]),
      ({ title, message }, chip) =>
        chip ?? { element: button('suggestion', () => chat.send(message), title) },
    );
    show(chips.element, chips.items.size);
  }

  function update(snapshot: ChatSnapshot, isStale: boolean): void {
    const { threadId, messages, status, error, interrupts } = snapshot;
    if (questionsChanged(interrupts) || isStale) list.invalidate();
    list.update(snapshot);
    show(working, isWorking(snapshot));
    if (snapshot.run?.steps.length) extrasPart.want();
    (drawProgress ??= extrasPart.module?.createProgress(context, list.element))?.();
    // The user's own message brings the end into view.
    const prompt = messages.at(-1)?.role === 'user' ? messages.at(-1)!.id : undefined;
    if ((promptChanged(prompt) && prompt) || !messages.length) scroller.follow();

    if (!stateChanged(threadId, status, error, interrupts, messages.length) && !isStale) return;
    if (chat.runs().some(({ run }) => run.steps.length)) extrasPart.want();
    show(loading, status === 'loading');
    questions.update(
      interrupts,
      ({ id }) => threadId + id,
      (interrupt, card = createInterruptCard(context)) => (card.update(interrupt), card),
    );
    show(questions.element, interrupts.length);
    show(failure, error);
    write(reason, error?.message ?? '');
    show(retry, error?.code !== 'not-found' || messages.length);
    drawSuggestions();
  }

  const subscription = new Subscription();
  function followSuggestions({ watchSuggestions }: NonNullable<typeof suggestionsPart.module>): void {
    const watching = watchSuggestions(chat).subscribe((next) => {
      suggestions = next.suggestions;
      drawSuggestions();
    });
    subscription.add(watching);
  }
  const hasSuggestions = (): boolean => chat.registry.entries().some((each) => each.suggestions);
  subscription.add(
    merge(chat.registry.changes$, chat.snapshot$)
      .pipe(filter(hasSuggestions), take(1))
      .subscribe(() => subscription.add(suggestionsPart.use(followSuggestions))),
  );
  signal.addEventListener('abort', () => {
    subscription.unsubscribe();
    for (const piece of [list, questions, ownWelcome]) piece.dispose();
  });
  return { scroller, list, update };
}
