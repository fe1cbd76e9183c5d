import { Component, signal } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideRouter, RouterLink, RouterOutlet } from '@angular/router';
import { z } from 'zod';
import { chatResource, createTool, provideHeddle } from 'heddle/angular';

/** The shell has the chat and a tool, and only a lazy route has the views. */
@Component({
  selector: 'app-root',
  imports: [RouterLink, RouterOutlet],
  template: `
    <output id="level">{{ level() }}</output>
    <output id="status">{{ chat.status() }}</output>
    <a routerLink="/help">Help</a>
    <router-outlet />
  `,
})
export class App {
  readonly level = signal(100);
  readonly chat = chatResource();
  readonly dim = createTool({
    name: 'dim',
    description: 'Set the brightness of the light',
    schema: z.object({ level: z.number() }),
    handler: ({ level }) => this.level.set(level),
  });
}

void bootstrapApplication(App, {
  providers: [
    provideHeddle({ url: 'http://localhost:3000/api/heddle' }),
    provideRouter([{ path: 'help', loadComponent: () => import('./help').then(({ Help }) => Help) }]),
  ],
});
