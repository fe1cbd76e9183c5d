import { Component, computed, input, signal } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { z } from 'zod';
import { HeddleError, streaming } from 'heddle';
import { chatResource, createTool, exposeComponent, HeddleChat, provideHeddle } from 'heddle/angular';

@Component({ selector: 'app-note', template: '<p role="note">{{ text() }}</p>' })
export class Note {
  readonly text = input.required<string>();
}

const note = exposeComponent(Note, {
  name: 'Note',
  description: 'A paragraph for the user',
  input: { text: streaming(z.string()) },
});

@Component({
  selector: 'app-root',
  imports: [HeddleChat],
  template: `
    <output id="level">{{ level() }}</output>
    <output id="failure">{{ failure() }}</output>
    <heddle-chat [components]="components" />
  `,
})
export class App {
  readonly components = [note];
  readonly level = signal(100);
  readonly chat = chatResource();
  readonly failure = computed(() => {
    const error = this.chat.error();
    return error instanceof HeddleError ? error.code : '';
  });
  readonly dim = createTool({
    name: 'dim',
    description: 'Set the brightness of the light',
    schema: z.object({ level: z.number() }),
    handler: ({ level }) => {
      this.level.set(level);
      return `dimmed to ${level}`;
    },
  });
}

void bootstrapApplication(App, {
  providers: [provideHeddle({ url: 'http://localhost:3000/api/heddle' })],
});
