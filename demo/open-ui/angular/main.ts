import { ChangeDetectionStrategy, Component } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { HeddleChat, provideChatConfiguration, provideHeddle } from 'heddle/angular';
import { route } from '../../shared/route.js';
import { AGENT_ID, labels, openGenerativeUI, suggestions } from '../host.js';

@Component({
  selector: 'demo-app',
  imports: [HeddleChat],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: '<main><heddle-chat [options]="options" [showHeader]="false" /></main>',
})
export class InterfaceBuilder {
  protected readonly options = { suggestions };
}

void bootstrapApplication(InterfaceBuilder, {
  providers: [
    provideHeddle({ url: '/api/heddle', openGenerativeUI }),
    provideChatConfiguration({ agentId: AGENT_ID, threadId: route.get(), labels }),
  ],
});
