import { Component, inject, InjectionToken, input, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { z } from 'zod';
import { streaming } from 'heddle';
import { describeTyped, type Hook } from '../test/typed/behaviour.js';
import * as heddle from './index.js';
import { HeddleUi } from './index.js';

const RESOURCE = new InjectionToken<any>('the resource under test');

@Component({ selector: 'app-note', template: '{{ text() }}' })
export class Note {
  text = input('');
}

@Component({ imports: [HeddleUi], template: '<heddle-ui [tree]="resource.ui?.()" />' })
export class Page {
  resource = inject(RESOURCE);
}

const resources: Record<Hook, (options: () => any) => unknown> = {
  structuredChat: heddle.structuredChatResource,
  completion: heddle.completionResource,
  uiCompletion: heddle.uiCompletionResource,
  threads: heddle.threadsResource,
};

const STATUS: Record<string, string> = { loading: 'running', resolved: 'complete' };

describeTyped({
  note: heddle.exposeComponent(Note, {
    name: 'Note',
    description: '',
    input: { text: streaming(z.string()) },
  }),
  mount(client, hook, first) {
    const options = signal(first);
    TestBed.configureTestingModule({
      providers: [
        heddle.provideHeddle({ client }),
        { provide: RESOURCE, useFactory: () => resources[hook](options) },
      ],
    });
    const { componentInstance, nativeElement } = TestBed.createComponent(Page);
    const { resource } = componentInstance;
    TestBed.tick();
    return {
      now: () => ({
        ...resource,
        value: resource.value(),
        messages: resource.value(),
        threads: resource.value(),
        status: STATUS[resource.status()] ?? resource.status(),
        error: resource.error(),
        ui: resource.ui?.(),
      }),
      setOptions(next) {
        options.set(next);
        TestBed.tick();
      },
      drawn: () => nativeElement.textContent,
    };
  },
});
