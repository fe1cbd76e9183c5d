import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  ElementRef,
  inject,
  input,
  type InputSignal,
} from '@angular/core';
import type { Labels } from 'heddle';
import { mountProse, type ProseOptions } from '#view';
import { injectLabels } from './configuration.js';

/**
 * Streaming Markdown as the ready-made chat draws it, in the font and colour around it. It needs no provider.
 *
 * @example
 * <heddle-markdown [text]="text()" [done]="!isStreaming()" />
 */
@Component({ selector: 'heddle-markdown', template: '', changeDetection: ChangeDetectionStrategy.OnPush })
export class HeddleMarkdown {
  readonly text = input<string | undefined>('');
  /** False while more text may come. */
  readonly done = input(true);
  readonly imageOrigins = input<ProseOptions['imageOrigins']>();
  readonly highlight = input<ProseOptions['highlight']>();
  readonly labels: InputSignal<Partial<Labels> | undefined> = input();

  constructor() {
    const host: HTMLElement = inject(ElementRef).nativeElement;
    const labels = injectLabels(this.labels);
    let update: ReturnType<typeof mountProse> | undefined;
    afterRenderEffect(() => {
      const options = { imageOrigins: this.imageOrigins(), highlight: this.highlight() };
      (update ??= mountProse(host))(this.text() ?? '', this.done(), options, labels());
    });
  }
}
