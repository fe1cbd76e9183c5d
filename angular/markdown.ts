import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  Directive,
  ElementRef,
  inject,
  input,
  type InputSignal,
} from '@angular/core';
import type { Labels, MessageSource } from 'heddle';
import { warnOnConsole } from '#basics';
import { createOutlets, mountProse, type Outlet, type ProseOptions } from '#view';
import { watchValue } from './bridge.js';
import type { View } from './components.js';
import { injectLabels } from './configuration.js';
import { mount } from './mount.js';

@Directive({ selector: '[heddleMarkdownOutlet]' })
export class MarkdownOutlet {
  readonly outlet = input.required<Outlet<View>>({ alias: 'heddleMarkdownOutlet' });

  constructor() {
    const content = watchValue(() => this.outlet().content$);
    mount(() => {
      const shown = content();
      return shown.tree
        ? undefined
        : { name: shown.name, view: shown.view, inputs: shown.props, warn: warnOnConsole };
    });
  }
}

/**
 * Streaming Markdown as the ready-made chat draws it, in the font and colour around it. It needs no provider.
 *
 * @example
 * <heddle-markdown [text]="text()" [done]="!isStreaming()" [fenceView]="{ mermaid: Diagram }" />
 */
@Component({
  selector: 'heddle-markdown',
  imports: [MarkdownOutlet],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @for (outlet of filled(); track outlet.slot) {
      <div [attr.slot]="outlet.slot" [style.display]="'contents'">
        <ng-container [heddleMarkdownOutlet]="outlet" />
      </div>
    }
  `,
})
export class HeddleMarkdown {
  readonly text = input<string | undefined>('');
  /** False while more text may come. */
  readonly done = input(true);
  readonly imageOrigins = input<ProseOptions['imageOrigins']>();
  readonly highlight = input<ProseOptions['highlight']>();
  /** What the text cites: `[1]` becomes a link to the first. */
  readonly sources = input<readonly MessageSource[]>();
  /** Draws each link, from the inputs of `LinkProps`. */
  readonly linkView = input<View>();
  /** Draws each code block that `fenceView` does not, from the inputs of `CodeProps`. */
  readonly codeView = input<View>();
  /** By language, such as `mermaid`, what draws a fence. */
  readonly fenceView = input<Readonly<Record<string, View>>>();
  readonly labels: InputSignal<Partial<Labels> | undefined> = input();

  readonly #outlets = createOutlets<View>();
  protected readonly filled = watchValue(() => this.#outlets);

  constructor() {
    const host: HTMLElement = inject(ElementRef).nativeElement;
    const labels = injectLabels(this.labels);
    let update: ReturnType<typeof mountProse> | undefined;
    afterRenderEffect(() => {
      (update ??= mountProse(host, this.#outlets))({
        text: this.text() ?? '',
        done: this.done(),
        sources: this.sources(),
        imageOrigins: this.imageOrigins(),
        highlight: this.highlight(),
        linkView: this.linkView(),
        codeView: this.codeView(),
        fenceView: this.fenceView(),
        labels: labels(),
      });
    });
  }
}
