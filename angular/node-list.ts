import {
  Directive,
  effect,
  inject,
  input,
  TemplateRef,
  untracked,
  ViewContainerRef,
  type EmbeddedViewRef,
} from '@angular/core';
import type { UiNode } from 'heddle';
import type { UiTree } from './components.js';

interface NodeContext {
  node: UiNode;
  views: UiTree['views'];
}

/**
 * Repeats its template for each node of a tree. `@for` would check every node's view for each token. These views
 * are detached, and one is checked only when its node is another.
 */
@Directive({ selector: '[heddleNodes]' })
export class NodeList {
  readonly tree = input.required<UiTree | undefined>({ alias: 'heddleNodes' });
  readonly #container = inject(ViewContainerRef);
  readonly #template = inject<TemplateRef<NodeContext>>(TemplateRef);
  readonly #shown: EmbeddedViewRef<NodeContext>[] = [];

  static ngTemplateContextGuard(_list: NodeList, _context: unknown): _context is NodeContext {
    return true;
  }

  constructor() {
    effect(() => {
      const tree = this.tree();
      untracked(() => this.#draw(tree));
    });
  }

  #draw(tree: UiTree | undefined): void {
    const shown = this.#shown;
    tree?.nodes.forEach((node, index, nodes) => {
      const context = shown[index]?.context;
      if (context?.node === node && context.views === tree.views) return;
      const isGone = (key: string): boolean => !nodes.slice(index).some((each) => each.key === key);
      while (shown[index] && isGone(shown[index].context.node.key)) this.#remove(index);
      this.#show(index, { node, views: tree.views });
    });
    while (shown.length > (tree?.nodes.length ?? 0)) this.#remove(shown.length - 1);
  }

  #show(index: number, context: NodeContext): void {
    let view = this.#shown[index];
    if (view?.context.node.key === context.node.key) {
      Object.assign(view.context, context);
    } else {
      view = this.#container.createEmbeddedView(this.#template, context, index);
      view.detach();
      this.#shown.splice(index, 0, view);
    }
    view.detectChanges();
  }

  #remove(index: number): void {
    this.#shown.splice(index, 1);
    this.#container.remove(index);
  }
}
