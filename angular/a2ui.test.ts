import { Component, inject, InjectionToken, input, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  chatResource,
  HeddleA2uiChild,
  HeddleChat,
  HeddleMessageParts,
  injectA2uiComponent,
  provideHeddle,
  type A2uiChild,
} from 'heddle/angular';
import { scriptedAgent } from 'heddle/testing';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { activity, deepText, PANEL } from '../test/a2ui.js';

const OUTER = new InjectionToken<string>('outer');
const INNER = new InjectionToken<string>('inner');

@Component({
  selector: 'app-panel',
  imports: [HeddleA2uiChild],
  providers: [{ provide: INNER, useValue: 'inner' }],
  template: `
    <h2>{{ props().title }}</h2>
    @for (child of children(); track child.key) {
      <heddle-a2ui-child [child]="child" />
    }
    <heddle-a2ui-child [child]="slots()['footer']" />
  `,
})
class Panel {
  readonly props = input.required<{ title: string }>();
  readonly children = input.required<readonly A2uiChild[]>();
  readonly slots = input.required<Record<string, A2uiChild | undefined>>();
}

@Component({
  selector: 'app-rating',
  template: `<button (click)="setValue()('value', props().value + 1); dispatch()()">
    {{ given }} {{ props().value }}
  </button>`,
})
class Rating {
  readonly props = input.required<{ value: number }>();
  readonly setValue = input.required<(prop: string, value: unknown) => void>();
  readonly dispatch = input.required<() => void>();
  readonly given = `${inject(OUTER)} ${inject(INNER)}`;
}

@Component({
  imports: [HeddleChat, HeddleMessageParts],
  providers: [{ provide: OUTER, useValue: 'outer' }],
  template: `
    @if (isReadyMade()) {
      <heddle-chat />
    } @else {
      @for (message of chat.value(); track message.id) {
        <heddle-message-parts [message]="message" />
      }
    }
  `,
})
class App {
  readonly isReadyMade = signal(false);
  readonly chat = chatResource();

  constructor() {
    injectA2uiComponent({ name: 'Panel', slots: ['footer'], render: Panel });
    injectA2uiComponent({
      name: 'Rating',
      description: 'Stars',
      props: z.object({ value: z.number() }),
      render: Rating,
    });
  }
}

test.each([true, false])('A2UI components keep their injector (ready-made: %s)', async (isReadyMade) => {
  const agent = scriptedAgent([activity('a', PANEL), 'Thanks']);
  TestBed.configureTestingModule({ providers: [provideHeddle({ agentUrl: '/agent', fetch: agent.fetch })] });
  const fixture = TestBed.createComponent(App);
  const page: HTMLElement = fixture.nativeElement;
  fixture.componentInstance.isReadyMade.set(isReadyMade);
  await fixture.componentInstance.chat.send('Hi');
  await expect.poll(() => page.querySelector('button')?.textContent?.trim()).toBe('outer inner 2');
  const stars = page.querySelector('button')!;
  stars.click();
  await expect.poll(() => stars.textContent.trim()).toBe('outer inner 3');
  expect(deepText(page.querySelector('app-panel')!)).toMatch(/Your stay.*Stars: 3.*The footer/);
  await expect
    .poll(() => agent.requests[1]?.forwardedProps.a2uiAction.userAction.context)
    .toEqual({ stars: 3 });
  expect(Object.keys(JSON.parse(agent.requests[1]!.context[0]!.value).components)).toEqual(['Rating']);
});
