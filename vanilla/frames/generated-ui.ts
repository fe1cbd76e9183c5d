import type { Chat, ChatMessage, ChatSnapshot, Labels, Registration } from 'heddle';
import { DEFAULT_LABELS, type ChatSession } from '#binding';
import { activityIdOf, openUiOf, type OpenUiContent } from '#open-ui';
import { SandboxCard, type Problem } from './card.js';

const PROBLEMS_CONTEXT =
  'What went wrong in an interface from generateSandboxedUi, as its own code reports it';

const PROBLEM_TEXTS = {
  error: 'Script error: ',
  library: 'Could not load: ',
  blocked: 'The app’s Content Security Policy blocked it.',
  left: 'It was closed for navigating away or flooding the app.',
};

/** A generated interface on the page. */
export interface GeneratedUiView {
  /** Shows the latest version of the message. Call it whenever the chat changes. */
  update(message: ChatMessage, labels?: Labels): void;
  /** Removes the frame, closes its channel and aborts its calls. */
  readonly dispose: () => void;
}

const isPrompt = ({ role, status }: ChatMessage): boolean => role === 'user' && status !== 'queued';

/** Whether the run that writes an activity is still going on. */
function isBeingWritten({ run, messages }: ChatSnapshot, id: string): boolean {
  if (run?.status !== 'running') return false;
  const turn = messages.slice(messages.findLastIndex(isPrompt) + 1);
  const call = turn
    .flatMap((each) => (each.role === 'assistant' && each.toolCalls) || [])
    .find((each) => activityIdOf(each.id) === id);
  return turn.some((each) => each.id === id) && call?.status !== 'interrupted';
}

/**
 * Draws a generated interface in `element`, for a chat that is built by hand.
 *
 * @example
 * const view = mountGeneratedUi(element, chat);
 * view.update(chat.snapshot.messages.findLast(isGeneratedUi)!);
 */
export function mountGeneratedUi(element: HTMLElement, chat: Chat): GeneratedUiView {
  const session = openUiOf(chat as ChatSession);
  const turn = (): number => chat.snapshot.messages.filter(isPrompt).length;
  const problems: (Problem & { readonly turn: number })[] = [];
  let shown: { id: string; content: OpenUiContent; labels: Labels; isRunning: boolean } | undefined;

  const card = new SandboxCard(element, {
    options: () => session.options,
    isFresh: () => session.claim(shown!.id),
    onProblem(problem) {
      if (problems.push({ ...problem, turn: turn() }) === 1) subscription.add(chat.registry.add(report));
    },
  });

  /** The agent hears of a problem through its next turn, and is not nagged after that. */
  function report(): Registration {
    const now = turn();
    const news = problems.filter((problem) => now <= problem.turn + 1);
    const value = {
      toolCallId: shown?.id.replace(/-activity$/, ''),
      problems: news.map(({ kind, detail }) => PROBLEM_TEXTS[kind] + detail),
    };
    return { context: news.length ? [{ description: PROBLEMS_CONTEXT, value }] : [] };
  }

  function show(id: string, content: OpenUiContent, labels: Labels): void {
    const isRunning = content.generating !== false && isBeingWritten(chat.snapshot, id);
    if (content === shown?.content && labels === shown.labels && isRunning === shown.isRunning) return;
    shown = { id, content, labels, isRunning };
    card.update(content, isRunning, labels);
  }

  // A stop changes the run and leaves the message as it is.
  const subscription = chat.snapshot$.subscribe(({ run }) => {
    if (shown?.isRunning && run?.status !== 'running') show(shown.id, shown.content, shown.labels);
  });

  return {
    update: ({ id, content }, labels = DEFAULT_LABELS) => show(id, (content ?? {}) as OpenUiContent, labels),
    dispose() {
      subscription.unsubscribe();
      card.dispose();
    },
  };
}
