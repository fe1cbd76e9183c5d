import { ChangeDetectionStrategy, Component } from '@angular/core';
import { injectConfigureSuggestions } from 'heddle/angular';
import { mount } from '../../shared/angular/mount.js';
import { Workspace } from '../../shared/angular/workspace.js';
import { assistant, SERVERS, suggestions } from '../assistant.js';

@Component({
  selector: 'demo-app',
  imports: [Workspace],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <demo-workspace [assistant]="assistant">
      @for (server of servers; track server.name) {
        <section>
          <h2>{{ server.name }}</h2>
          <p class="card">{{ server.about }}</p>
        </section>
      }
    </demo-workspace>
  `,
})
export class McpApps {
  protected readonly assistant = assistant;
  protected readonly servers = SERVERS;

  constructor() {
    injectConfigureSuggestions(suggestions);
  }
}

mount(McpApps, assistant.agentId);
