import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import {
  exposeComponent,
  HeddleChat,
  HeddleMarkdown,
  HeddleThreadList,
  HeddleUi,
  injectJsonParser,
  injectUiKit,
} from 'heddle/angular';
import { mount } from '../../shared/angular/mount.js';
import { openThread } from '../../shared/route.js';
import { AGENT_ID, catalog, getSales, labels, outline, progressOf, props, suggestions } from '../analyst.js';
import { BarChart, Deal, Metric, PieChart, Row } from './widgets.js';

const tiles = [
  exposeComponent(Metric, { ...catalog.metric, input: props.metric }),
  exposeComponent(PieChart, { ...catalog.pie, input: props.chart }),
  exposeComponent(BarChart, { ...catalog.bars, input: props.chart }),
  exposeComponent(Deal, { ...catalog.deal, input: props.deal }),
];
const components = [
  exposeComponent(HeddleMarkdown, { ...catalog.markdown, input: props.markdown }),
  exposeComponent(Row, { ...catalog.row, children: tiles }),
];

@Component({
  selector: 'sales-dashboard',
  imports: [HeddleUi],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'dashboard' },
  template: `
    <heddle-ui [tree]="tree()" />
    @if (isStreaming()) {
      <small class="progress">{{ progress() }}</small>
    }
  `,
})
export class Dashboard {
  readonly text = input.required<string>();
  readonly isStreaming = input.required<boolean>();
  readonly #json = injectJsonParser(this.text, { schema: outline });
  protected readonly progress = computed(() => progressOf(this.#json.value()?.ui));
  protected readonly tree = injectUiKit({ components }).render(this.text, {
    done: () => !this.isStreaming(),
  });
}

@Component({
  selector: 'demo-app',
  imports: [HeddleChat, HeddleThreadList],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <main class="sales">
      <heddle-thread-list class="threads" (threadSelect)="openThread($event)" />
      <heddle-chat [options]="options" [labels]="labels" [showHeader]="false" [messageView]="messageView" />
    </main>
  `,
})
export class Sales {
  protected readonly options = { components, tools: [getSales], suggestions };
  protected readonly labels = labels;
  protected readonly messageView = { assistantMessage: Dashboard };
  protected readonly openThread = openThread;
}

mount(Sales, AGENT_ID);
