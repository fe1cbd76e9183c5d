import '@angular/compiler';
import { ChangeDetectionStrategy, Component, inject, InjectionToken, input, signal } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import {
  chatResource,
  createTool,
  exposeComponent,
  HeddleChat,
  HeddleThreadList,
  injectChatConfiguration,
  injectRenderTool,
  provideChatConfiguration,
  provideHeddle,
  type ComposerProps,
} from 'heddle/angular';
import { dim, labels, note, noteProps, suggestions } from './shared.js';

const BRAND = new InjectionToken<string>('Brand');

@Component({
  selector: 'app-branded',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `<p class="own">{{ brand }} {{ result() ? 'card ' + result() : (title() ?? text()) }}</p>`,
})
export class Branded {
  readonly brand = inject(BRAND);
  readonly text = input('welcome');
  readonly title = input<string>();
  readonly result = input<unknown>();
}

@Component({
  selector: 'app-composer',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `<button (click)="send()('Ping')">{{ brand }} send</button>`,
})
export class Composer {
  readonly brand = inject(BRAND);
  readonly send = input.required<ComposerProps['send']>();
}

@Component({
  selector: 'app-root',
  imports: [HeddleChat, HeddleThreadList],
  providers: [{ provide: BRAND, useValue: 'Acme' }],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <button (click)="configuration().setModalOpen!(true)">Help</button>
    <button (click)="own.set(replaced)">Replace</button>
    <output>{{ chat.chatStatus() }}</output>
    <heddle-thread-list />
    <heddle-chat
      mode="popup"
      [components]="components"
      [options]="options"
      [messageView]="own()?.messageView"
      [welcomeScreen]="own()?.view"
      [header]="own()?.view"
      [composer]="own()?.composer"
    />
  `,
})
export class App {
  readonly chat = chatResource();
  readonly configuration = injectChatConfiguration()!;
  readonly components = [exposeComponent(Branded, { ...note, input: noteProps })];
  readonly options = { suggestions };
  readonly replaced = {
    messageView: { assistantMessage: Branded, userMessage: Branded },
    view: Branded,
    composer: Composer,
  };
  readonly own = signal<App['replaced'] | undefined>(undefined);

  constructor() {
    createTool(dim);
    injectRenderTool({ name: 'dim', render: Branded });
  }
}

void bootstrapApplication(App, {
  providers: [
    provideHeddle({ url: '/api/heddle' }),
    provideChatConfiguration({ isModalDefaultOpen: false, labels }),
  ],
});
