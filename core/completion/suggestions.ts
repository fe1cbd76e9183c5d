import { BehaviorSubject, Observable, type Subscription } from 'rxjs';
import type { ChatSession } from '../chat/chat.js';
import type { Chat } from '../chat/types.js';
import { share } from '../json/diff.js';
import { isRecord } from '../json/values.js';
import { memo } from '../memo.js';
import { textOf } from '../protocol/history.js';
import { standardSchema } from '../schema/schema.js';
import type { Suggestion, SuggestionsConfig } from '../tools/registry.js';
import { completeAt } from './completion.js';
import { valueFormat } from './structured.js';

/** The suggestions that a chat offers now. */
export interface SuggestionsSnapshot {
  readonly suggestions: readonly Suggestion[];
  /** The agent is writing some. */
  readonly isLoading: boolean;
}

export const NO_SUGGESTIONS: SuggestionsSnapshot = { suggestions: [], isLoading: false };
const RECENT_MESSAGES = 12;
const MESSAGE_LENGTH = 2000;

const streamOf = /* @__PURE__ */ memo((chat: object) => shared(suggest(chat as ChatSession)));

/**
 * The suggestions that a chat's registrations call for now. There are none while the chat is busy. All
 * subscribers share the agent's, which are written once a turn and leave the thread untouched.
 *
 * @example
 * chat.registry.add({ suggestions: { instructions: 'Suggest what to ask next' } });
 * watchSuggestions(chat).subscribe(({ suggestions }) => showChips(suggestions));
 */
export function watchSuggestions<State>(chat: Chat<State>): Observable<SuggestionsSnapshot> {
  return streamOf(chat);
}

/** One subscription to the source for all subscribers. RxJS's `share` would add 2 kB to a bundle. */
function shared(source$: Observable<SuggestionsSnapshot>): Observable<SuggestionsSnapshot> {
  let latest$: BehaviorSubject<SuggestionsSnapshot> | undefined;
  let connection: Subscription;
  return new Observable((subscriber) => {
    if (!latest$?.observed) connection = source$.subscribe((latest$ = new BehaviorSubject(NO_SUGGESTIONS)));
    latest$.subscribe(subscriber);
    return () => latest$!.observed || connection.unsubscribe();
  });
}

function suggest(chat: ChatSession): Observable<SuggestionsSnapshot> {
  /** What the agent has written for the present turn, by configuration. It outlasts a subscription. */
  const written = new Map<string, SuggestionsSnapshot>();

  return new Observable((subscriber) => {
    const writing = new Map<string, Subscription>();
    let shown: SuggestionsSnapshot | undefined;

    function forget(key: string): void {
      writing.get(key)?.unsubscribe();
      writing.delete(key);
      written.delete(key);
    }

    function update(): void {
      const { threadId, messages } = chat.snapshot;
      const wanted = availableConfigs(chat).map((config) => ({
        config,
        key: JSON.stringify([threadId, messages.at(-1)?.id, config.instructions, config.maxSuggestions]),
      }));
      for (const key of written.keys()) if (!wanted.some((each) => each.key === key)) forget(key);
      for (const { config, key } of wanted) {
        if (!config.instructions || written.has(key)) continue;
        written.set(key, { suggestions: [], isLoading: true });
        const subscription = write(chat, config, (snapshot) => {
          written.set(key, snapshot);
          update();
        });
        writing.set(key, subscription);
      }
      const all = wanted.flatMap(({ config, key }) => [
        ...(config.suggestions ?? []),
        ...(written.get(key)?.suggestions ?? []),
      ]);
      const next = share(shown ?? NO_SUGGESTIONS, {
        suggestions: [...new Map(all.map((each) => [each.message, each])).values()],
        isLoading: [...written.values()].some(({ isLoading }) => isLoading),
      });
      if (next !== shown) subscriber.next((shown = next));
    }

    subscriber.add(chat.registry.changes$.subscribe(update));
    subscriber.add(chat.snapshot$.subscribe({ next: update, complete: () => subscriber.complete() }));
    return () => written.forEach(({ isLoading }, key) => isLoading && forget(key));
  });
}

function availableConfigs({ snapshot, registry }: ChatSession): SuggestionsConfig[] {
  if (snapshot.status !== 'idle') return [];
  const now = snapshot.messages.some(({ role }) => role === 'user')
    ? 'after-first-message'
    : 'before-first-message';
  return registry.entries().flatMap(({ suggestions: config }) => {
    const available =
      config?.available ?? (config?.instructions ? 'after-first-message' : 'before-first-message');
    return config && (available === now || available === 'always') ? config : [];
  });
}

function write(
  { home, agentId, snapshot, registry }: ChatSession,
  { instructions, maxSuggestions = 3 }: SuggestionsConfig,
  onChange: (snapshot: SuggestionsSnapshot) => void,
): Subscription {
  const conversation = snapshot.messages
    .filter((message) => (message.role === 'user' || message.role === 'assistant') && message.content)
    .slice(-RECENT_MESSAGES)
    .map((message) => ({ role: message.role, text: textOf(message).slice(0, MESSAGE_LENGTH) }));
  const input = `Suggest up to ${maxSuggestions} messages that the user might send next, each with a short title for a button. ${instructions}`;
  const context = [
    ...registry.snapshot.context,
    { description: 'The conversation so far', value: conversation },
    { description: 'The shared state', value: snapshot.state },
  ];
  return completeAt(home, { agentId, input, context }, valueFormat(ANSWER)).subscribe(
    ({ status, value, error }) => {
      if (error)
        home.settings.warn({ code: 'suggestions', message: `No suggestions were written. ${error.message}` });
      const items: unknown[] = isRecord(value) && Array.isArray(value.suggestions) ? value.suggestions : [];
      // The last one may be cut short, and a click would send half a message.
      const whole = (status === 'complete' ? items : items.slice(0, -1)).filter(isSuggestion);
      onChange({ suggestions: whole.slice(0, maxSuggestions), isLoading: status === 'running' });
    },
  );
}

const isSuggestion = (item: unknown): item is Suggestion =>
  isRecord(item) && typeof item.title === 'string' && typeof item.message === 'string';

/** Items are checked one by one above, so that a bad one costs only itself. */
const ANSWER = /* @__PURE__ */ standardSchema({
  type: 'object',
  properties: {
    suggestions: {
      type: 'array',
      items: {
        type: 'object',
        properties: { title: { type: 'string' }, message: { type: 'string' } },
        required: ['title', 'message'],
      },
    },
  },
  required: ['suggestions'],
});
