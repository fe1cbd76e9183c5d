import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { HeddleChat, provideChatConfiguration, provideHeddle } from 'heddle/angular';
import { route } from '../../shared/route.js';
import { AGENT_ID, labels, suggestions, threadsOf, turnPage } from '../host.js';

@Component({
  selector: 'demo-weave',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <div class="weave" role="img" aria-label="The weave">
      @for (row of rows(); track $index) {
        <div>
          @for (isOver of row; track $index) {
            <i [class.over]="isOver"></i>
          }
        </div>
      }
    </div>
  `,
})
export class Weave {
  readonly code = input.required<string>();
  protected readonly rows = computed(() => threadsOf(this.code()));
}

@Component({
  selector: 'demo-app',
  imports: [HeddleChat],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <main>
      <button class="button turn" (click)="turnPage()">Change direction</button>
      <heddle-chat [options]="options" [markdown]="markdown" [showHeader]="false" [showUsage]="true" />
    </main>
  `,
})
export class LongReply {
  protected readonly options = { suggestions };
  protected readonly markdown = { fenceView: { weave: Weave } };
  protected readonly turnPage = turnPage;
}

void bootstrapApplication(LongReply, {
  providers: [
    provideHeddle({ url: '/api/heddle' }),
    provideChatConfiguration({ agentId: AGENT_ID, threadId: route.get(), labels }),
  ],
});
