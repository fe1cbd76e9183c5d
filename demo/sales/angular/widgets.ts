import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import { barsOf, changeLabel, pieOf, type Point } from '../analyst.js';
import { money } from '../data.js';

@Component({
  selector: 'sales-row',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'row' },
  template: '<ng-content />',
})
export class Row {}

@Component({
  selector: 'sales-metric',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'tile metric' },
  template: `
    @let by = change();
    <small>{{ label() }}</small>
    <strong>{{ value() }}</strong>
    @if (by !== undefined) {
      <span [class]="by < 0 ? 'down' : 'up'">{{ changeLabel(by) }}</span>
    }
  `,
})
export class Metric {
  readonly label = input.required<string>();
  readonly value = input.required<string>();
  readonly change = input<number>();
  protected readonly changeLabel = changeLabel;
}

@Component({
  selector: 'figure[sales-pie]',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'tile pie' },
  template: `
    <figcaption>{{ title() }}</figcaption>
    <div class="ring" [style.background]="pie().background">
      <b>{{ pie().total }}</b>
    </div>
    <ul>
      @for (entry of pie().legend; track $index) {
        <li>
          <i [style.background]="entry.colour"></i>{{ entry.label }} <b>{{ entry.amount }}</b>
        </li>
      }
    </ul>
  `,
})
export class PieChart {
  readonly title = input.required<string>();
  readonly points = input.required<Point[]>();
  protected readonly pie = computed(() => pieOf(this.points()));
}

@Component({
  selector: 'figure[sales-bars]',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'tile bars' },
  template: `
    <figcaption>{{ title() }}</figcaption>
    <ul>
      @for (bar of bars(); track $index) {
        <li>
          <b>{{ bar.amount }}</b><i [style.height]="bar.height"></i>{{ bar.label }}
        </li>
      }
    </ul>
  `,
})
export class BarChart {
  readonly title = input.required<string>();
  readonly points = input.required<Point[]>();
  protected readonly bars = computed(() => barsOf(this.points()));
}

@Component({
  selector: 'sales-deal',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'tile deal' },
  template: `
    <b>{{ company() }}</b>
    <strong>{{ money(value()) }}</strong>
    <progress max="100" [value]="chance()" aria-label="Chance of closing"></progress>
    <small>{{ stage() }} · {{ chance() }}%</small>
  `,
})
export class Deal {
  readonly company = input.required<string>();
  readonly value = input.required<number>();
  readonly stage = input.required<string>();
  readonly chance = input.required<number>();
  protected readonly money = money;
}
