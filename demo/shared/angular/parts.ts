import {
  ChangeDetectionStrategy,
  Component,
  Directive,
  effect,
  ElementRef,
  inject,
  input,
} from '@angular/core';
import { createMarkdown } from 'heddle/vanilla';

/** The unstyled renderer, for the page's own CSS. `HeddleMarkdown` comes styled. */
@Component({
  selector: 'demo-markdown',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { '[style.display]': '"block"' },
  template: '',
})
export class Markdown {
  readonly text = input.required<string>();

  constructor() {
    const view = createMarkdown();
    inject(ElementRef).nativeElement.appendChild(view.element).className = 'markdown';
    effect(() => view.update(this.text()));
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
