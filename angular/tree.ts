import {
  ChangeDetectionStrategy,
  Component,
  computed,
  Directive,
  inject,
  input,
  inputBinding,
  ViewContainerRef,
  type ComponentRef,
  type Injector,
} from '@angular/core';
import type { ChatMessage, UiElement } from 'heddle';
import type { Views } from '#binding';
import { textOf } from '#protocol';
import type { UiTree, View } from './components.js';
import { mount } from './mount.js';
import { NodeList } from './node-list.js';

@Directive({ selector: '[heddleNode]' })
export class NodeOutlet {
  readonly node = input.required<UiElement>({ alias: 'heddleNode' });
  readonly views = input.required<Views<View>>();
  readonly #container = inject(ViewContainerRef);
  readonly #children = computed(() => ({ nodes: this.node().children, views: this.views() }));

  constructor() {
    mount(() => {
      const { name, ready, props } = this.node();
      const { get, warn } = this.views();
      const definition = get(name);
      const view = ready ? definition?.component : definition?.fallback;
      const createContent =
        ready && definition?.children ? (injector: Injector) => this.#createContent(injector) : undefined;
      return view && { name, view, inputs: props, createContent, warn };
    });
  }

  /** Projected nodes are fixed for a component's life, so it gets one element, in which its children grow. */
  #createContent(injector: Injector): ComponentRef<HeddleUi> {
    const content = this.#container.createComponent(HeddleUi, {
      injector,
      bindings: [inputBinding('tree', this.#children)],
    });
    content.location.nativeElement.remove();
    return content;
  }
}

/**
 * Draws a component tree: a message's `ui`, or what a kit's `render` gives.
 *
 * @example
 * <heddle-ui [tree]="tree()" />
 */
@Component({
  selector: 'heddle-ui',
  imports: [NodeList, NodeOutlet],
  changeDetection: ChangeDetectionStrategy.OnPush,
  // Angular cannot hydrate content that was projected by hand.
  host: { '[style.display]': '"contents"', ngSkipHydration: 'true' },
  template: `
    <ng-template [heddleNodes]="tree()" let-node="node" let-views="views">
      @if (node.kind === 'text') {
        <ng-container>{{ node.text }}</ng-container>
      } @else {
        <ng-container [heddleNode]="node" [views]="views" />
      }
    </ng-template>
  `,
})
export class HeddleUi {
  readonly tree = input<UiTree>();
}

/**
 * Draws a message of a `uiChatResource`: its components or, if it has none, its text.
 *
 * @example
 * <heddle-message [message]="message" />
 */
@Component({
  selector: 'heddle-message',
  imports: [HeddleUi],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @if (tree(); as tree) {
      <heddle-ui [tree]="tree" />
    } @else {
      <ng-container>{{ text() }}</ng-container>
    }
  `,
})
export class HeddleMessage {
  readonly message = input.required<ChatMessage<UiTree>>();
  protected readonly text = computed(() => textOf(this.message()));
  protected readonly tree = computed(() => {
    const message = this.message();
    return message.role === 'assistant' ? message.ui : undefined;
  });
}
