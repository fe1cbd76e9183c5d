// An `a2ui-surface` activity: its surfaces, how far they have come, and what is wrong with them.
import { merge } from 'rxjs';
import type { ChatMessage, Labels } from 'heddle';
import { a2uiOf, isSurfaceActivity, Surfaces, type Activity, type Showing } from '#a2ui';
import { partsChanged$ } from '#basics';
import { a2uiCardName, a2uiComponentsIn, cardsOf, DEFAULT_LABELS, type ChatSession } from '#binding';
import { changes, h, Keyed, set, show, write } from '../dom.js';
import { markdownPart } from '../markdown/lazy.js';
import type { MarkdownOptions } from '../markdown/options.js';
import { createProblem } from './elements.js';
import { Island } from './island.js';
import { createSurfaceView, type SurfaceView, type Surroundings } from './surface-view.js';
import type { A2uiCard, AppComponent, AppSlots } from './types.js';

/** More of an activity's mistakes than this would bury what it got right. */
const MAX_PROBLEMS = 3;

/** The language of the page around an element, in the user's own variety of it if that is known. */
function localeOf(element: Element): string | undefined {
  const root = element.getRootNode();
  const lang = element.closest('[lang]')?.getAttribute('lang');
  if (!lang)
    return root instanceof ShadowRoot ? localeOf(root.host) : document.documentElement.lang || undefined;
  return navigator.language.startsWith(`${lang}-`) ? navigator.language : lang;
}

function supported(locale: string | undefined): string | undefined {
  try {
    return Intl.NumberFormat.supportedLocalesOf(locale ?? [])[0];
  } catch {
    return undefined;
  }
}

function appComponentsOf(chat: ChatSession): Map<string, AppComponent> {
  const entries = a2uiComponentsIn(chat.registry.entries()).flatMap((component) => {
    const name = a2uiCardName(component.name);
    const card = cardsOf(chat.home).forTool(name, chat.agentId);
    return card?.name === name ? [[component.name, { ...component, card: card as A2uiCard }] as const] : [];
  });
  return new Map(entries);
}

/** Whether an activity belongs to the turn that is going on. */
function isInOpenTurn({ snapshot: { status, messages } }: ChatSession, id: string): boolean {
  if (status !== 'running') return false;
  return messages.findLast((each) => each.id === id || (each.role === 'user' && !each.status))?.id === id;
}

export function mountA2ui(
  element: HTMLElement,
  chat: ChatSession,
  slots?: AppSlots,
): { update(message: ChatMessage, labels?: Labels, markdown?: MarkdownOptions): void; dispose(): void } {
  const session = a2uiOf(chat);
  const island = new Island(element, slots);
  const views = new Keyed<SurfaceView>(h('div', 'surfaces'));
  const progress = h('p', 'progress');
  const problem = createProblem({
    get labels() {
      return around.labels;
    },
  });
  island.root.append(views.element, show(progress, false), show(problem.element, false));

  const [lookChanged, contentChanged] = [changes(), changes()];
  let given: { readonly activity: Activity; readonly labels: Labels; readonly markdown: MarkdownOptions };
  let around: Surroundings;
  let components = appComponentsOf(chat);
  /** For an activity that the app holds, and the thread does not. */
  let apart: Surfaces | undefined;
  let state: 'resting' | 'drawing' | 'stale' = 'resting';

  function showingOf(activity: Activity): Showing {
    const found = session.surfaces.showing(activity.id);
    if (found) return found;
    (apart ??= new Surfaces()).follow([activity]);
    return apart.showing(activity.id)!;
  }

  function surround(): void {
    const { activity, labels, markdown } = given;
    const isBuilding = isInOpenTurn(chat, activity.id);
    const locale = supported(localeOf(element));
    if (
      !lookChanged(labels, markdown.imageOrigins?.join(), isBuilding, locale, components, markdownPart.module)
    )
      return;
    const appComponent = (name: string): AppComponent | undefined => components.get(name);
    const hasCatalog = (id: unknown): boolean =>
      [...components.values()].some((each) => each.catalogId === id);
    const revision = (around?.revision ?? 0) + 1;
    around = {
      labels,
      markdown,
      isBuilding,
      locale,
      revision,
      appComponent,
      warn: chat.home.settings.warn,
      catalog: { find: appComponent, hasCatalog },
    };
  }

  function drawOnce(): void {
    surround();
    const { content } = given.activity;
    const { surfaces, problems } = showingOf(given.activity);
    const revisions = surfaces.map(({ id, revision }) => [id, revision]);
    if (!contentChanged(around, content, JSON.stringify([revisions, problems.length]))) return;

    const budget = session.createBudget();
    views.update(
      surfaces,
      ({ id }) => id,
      (surface, before) =>
        before?.surface === surface ? before : createSurfaceView(surface, island, session, () => around),
    );
    for (const view of views.items.values()) view.update(budget);

    const hasFailed = content.status === 'failed';
    const isUnfinished =
      !content.a2ui_operations || surfaces.some(({ components }) => !components.has('root'));
    const { labels, isBuilding } = around;
    const words = isBuilding ? labels.generatedUiPlaceholderText : labels.generatedUiStoppedText;
    write(show(set(progress, { 'aria-busy': isBuilding }), isUnfinished && !hasFailed), words);
    const reasons = [
      ...(hasFailed ? [typeof content.error === 'string' ? content.error.slice(0, 500) : ''] : []),
      ...(budget.overrun ? [budget.overrun] : []),
      ...new Set([...problems, ...surfaces.flatMap((surface) => surface.problems)]),
    ];
    show(problem.element, reasons.length);
    problem.show(
      reasons.slice(0, MAX_PROBLEMS).join(' '),
      hasFailed ? labels.generatedUiErrorText : undefined,
    );
  }

  /** One of the app's components may write a value while it is being drawn. */
  function draw(): void {
    if (!given) return;
    if (state !== 'resting') return void (state = 'stale');
    state = 'drawing';
    try {
      drawOnce();
    } finally {
      if ((state as string) === 'stale') queueMicrotask(() => subscription.closed || draw());
      state = 'resting';
    }
  }

  const subscription = merge(chat.snapshot$, session.entered$, partsChanged$).subscribe(draw);
  subscription.add(
    merge(cardsOf(chat.home).snapshot$, chat.registry.changes$).subscribe(() => {
      const next = appComponentsOf(chat);
      if (next.size || components.size) components = next;
      draw();
    }),
  );

  return {
    update(message, labels = DEFAULT_LABELS, markdown = {}) {
      if (!isSurfaceActivity(message)) return;
      given = { activity: message, labels, markdown };
      draw();
    },
    dispose() {
      subscription.unsubscribe();
      views.dispose();
      island.dispose();
    },
  };
}
