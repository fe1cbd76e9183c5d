// The templates are compiled as the page loads, before anything is measured.
import '@angular/compiler';
import { ChangeDetectionStrategy, Component, ViewEncapsulation } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { exposeComponent, HeddleMessage, provideHeddle, uiChatResource } from 'heddle/angular';
import { CARD, LIGHT, NOTE } from './props.js';

const changeDetection = ChangeDetectionStrategy.OnPush;

// An element of Angular's is inline until it is styled. These hold blocks, as their twins in the React page do.
const styles = 'heddle-message, app-card, app-note { display: block }';

function expose(name, template, input, options) {
  const selector = `app-${name.toLowerCase()}`;
  const view = Component({ selector, template, inputs: Object.keys(input), changeDetection })(class {});
  return exposeComponent(view, { name, description: name, input, ...options });
}

const components = [
  expose('Card', '<section><h2>{{ title }}</h2><ng-content /></section>', CARD, { children: 'any' }),
  expose('Note', '<p>{{ text }}</p>', NOTE),
  expose('Light', `<label>{{ id }}: {{ on ? level : 'off' }}</label>`, LIGHT),
];

const App = Component({
  selector: '#app',
  imports: [HeddleMessage],
  changeDetection,
  styles,
  encapsulation: ViewEncapsulation.None,
  template: '@for (message of chat.value(); track message.id) { <heddle-message [message]="message" /> }',
})(
  class {
    chat = uiChatResource({ components });

    constructor() {
      const { send, switchThread } = this.chat;
      Object.assign(window, { send, switchThread });
    }
  },
);

await bootstrapApplication(App, { providers: [provideHeddle({ url: '/api/heddle' })] });
