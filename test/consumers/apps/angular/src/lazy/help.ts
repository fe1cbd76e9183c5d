import { Component } from '@angular/core';
import { HeddleChat, HeddleMarkdown, HeddleThreadList } from 'heddle/angular';

@Component({
  selector: 'app-help',
  imports: [HeddleChat, HeddleMarkdown, HeddleThreadList],
  template: `
    <heddle-markdown text="Ask **anything**." />
    <heddle-thread-list />
    <heddle-chat />
  `,
})
export class Help {}
