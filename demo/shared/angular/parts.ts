import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  Directive,
  effect,
  ElementRef,
  inject,
  input,
} from '@angular/core';
import { renderMarkdown } from '../markdown.js';

@Component({
  selector: 'demo-markdown',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'markdown' },
  template: '',
})
export class Markdown {
  readonly text = input.required<string>();

  constructor() {
    const host = inject(ElementRef).nativeElement;
    effect(() => renderMarkdown(host, this.text()));
  }
}

@Directive({
  selector: 'button[icon]',
  host: { class: 'icon', '[attr.data-icon]': 'icon()', '[attr.aria-label]': 'label()', '[title]': 'label()' },
})
export class IconButton {
  readonly icon = input.required<string>();
  readonly label = input.required<string>();
}

/** Browsers honour `autofocus` only once for each page. */
@Directive({ selector: '[autofocus]' })
export class Autofocus {
  constructor() {
    const host: HTMLElement = inject(ElementRef).nativeElement;
    afterNextRender(() => host.focus());
  }
}
