import { Directive, input } from '@angular/core';
import type { Outlet } from '#view';
import { watchValue } from './bridge.js';
import type { View } from './components.js';
import { mount } from './mount.js';
import { injectInternals } from './provider.js';

/** Draws an outlet that holds a single component. */
@Directive({ selector: '[heddleMountedOutlet]' })
export class MountedOutlet {
  readonly outlet = input.required<Outlet<View>>({ alias: 'heddleMountedOutlet' });

  constructor() {
    const client = injectInternals();
    const content = watchValue(() => this.outlet().content$);
    mount(() => {
      const [shown, { warn }] = [content(), client().settings];
      return shown.tree ? undefined : { name: shown.name, view: shown.view, inputs: shown.props, warn };
    });
  }
}

/** The template of a host with such outlets, which it lists as `filled`. */
export const MOUNTED_OUTLETS = `
  @for (outlet of filled(); track outlet.slot) {
    <div [attr.slot]="outlet.slot" [style.display]="'contents'">
      <ng-container [heddleMountedOutlet]="outlet" />
    </div>
  }
`;
