import { act, enter, refuse, resolveTree, type A2uiSession, type AppCatalog } from '#a2ui';
import type { Budget, Surface, SurfaceNode } from '#a2ui';
import { messageOf, share } from '#basics';
import { show } from '../dom.js';
import { mayFollow } from '../behaviour/links.js';
import { createProblem, piece } from './elements.js';
import type { Island } from './island.js';
import type { Stage } from './types.js';

/** What the surfaces of one activity share. */
export interface Surroundings extends Omit<Stage, 'enter' | 'act'> {
  readonly catalog: AppCatalog;
  readonly locale: string | undefined;
}

export interface SurfaceView {
  readonly element: HTMLElement;
  readonly surface: Surface;
  update(budget: Budget): void;
  dispose(): void;
}

function openUrl(href: string): void {
  const url = URL.canParse(href, document.baseURI) ? new URL(href, document.baseURI) : undefined;
  if (!href || !url || !mayFollow(url)) refuse('openUrl opens only http:, https:, mailto: and tel: links.');
  if (navigator.userActivation?.isActive === false) refuse('openUrl needs a click.');
  window.open(url.href, '_blank', 'noopener,noreferrer');
}

/** Draws one surface, and takes what the user does in it to the model. */
export function createSurfaceView(
  surface: Surface,
  island: Island,
  session: A2uiSession,
  around: () => Surroundings,
): SurfaceView {
  const stage: Stage = {
    get labels() {
      return around().labels;
    },
    get markdown() {
      return around().markdown;
    },
    get isBuilding() {
      return around().isBuilding;
    },
    get revision() {
      return around().revision;
    },
    warn: around().warn,
    appComponent: (name) => around().appComponent(name),
    enter: (node, prop, value) =>
      void attempt(() => {
        enter(surface, node, prop, value);
        session.entered$.next();
      }),
    act: (node, given) =>
      attempt(() => {
        const links: string[] = [];
        const setting = { surface, budget: session.createBudget(), locale: around().locale };
        const action = act({ ...setting, openUrl: (url) => void links.push(url) }, node, given);
        // One click opens one tab.
        if (links.length) openUrl(links[0]!);
        return action && session.send(action);
      }),
  };
  const content = piece('div', 'surface');
  const failure = createProblem(stage);
  const element = document.createElement('div');
  const children = island.childrenOf(content, stage);
  let tree: SurfaceNode | undefined;
  failure.element.role = 'alert';
  element.append(content, show(failure.element, false));

  async function attempt(work: () => unknown): Promise<void> {
    show(failure.element, false);
    try {
      await work();
    } catch (error) {
      show(failure.element, true);
      failure.show(messageOf(error));
    }
  }

  return {
    element,
    surface,
    update(budget) {
      const { catalog, locale } = around();
      children.update([(tree = share(tree, resolveTree({ surface, budget, locale }, catalog)))]);
    },
    dispose: children.dispose,
  };
}
