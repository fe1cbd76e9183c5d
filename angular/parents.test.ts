import { Component, DestroyRef, inject, InjectionToken, input, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { exposeComponent, HeddleUi, injectUiKit } from './index.js';

const TONE = new InjectionToken<string>('tone');
const ROOM = new InjectionToken<string>('room');
const text = signal('');

@Component({
  selector: 'app-tabs',
  providers: [{ provide: TONE, useValue: 'calm' }],
  template: '{{ name() }}:{{ tabs().length }}(<ng-content />)',
})
export class Tabs {
  name = input('');
  tabs = signal<Tab[]>([]);
  outer = inject(Tabs, { optional: true, skipSelf: true });
}

@Component({ selector: 'app-box', template: '<ng-content />' })
export class Box {}

@Component({
  selector: 'app-tab',
  template: '[{{ parent?.outer?.name() }}/{{ parent?.name() }} {{ tone }} {{ room }}]',
})
export class Tab {
  parent = inject(Tabs, { optional: true });
  tone = inject(TONE);
  room = inject(ROOM);

  constructor() {
    this.parent?.tabs.update((all) => [...all, this]);
    inject(DestroyRef).onDestroy(() => this.parent?.tabs.update((all) => all.filter((tab) => tab !== this)));
  }
}

@Component({
  imports: [HeddleUi],
  providers: [
    { provide: TONE, useValue: 'plain' },
    { provide: ROOM, useValue: 'hall' },
  ],
  template: '<heddle-ui [tree]="tree()" />',
})
export class Page {
  tree = injectUiKit({
    components: [
      exposeComponent(Tabs, { name: 'Tabs', description: '', input: { name: z.string() }, children: 'any' }),
      exposeComponent(Box, { name: 'Box', description: '', children: 'any' }),
      exposeComponent(Tab, { name: 'Tab', description: '' }),
    ],
  }).render(text);
}

const tab = { Tab: {} };
const tabs = (name: string, ...children: object[]) => ({ Tabs: { props: { name }, children } });

function start() {
  const root: HTMLElement = TestBed.createComponent(Page).nativeElement;
  return (reply: string) => {
    text.set(reply);
    TestBed.tick();
    return root.textContent;
  };
}

test.each([
  ['its parent, and the parent’s providers', [tabs('a', tab, tab)], 'a:2([/a calm hall][/a calm hall])'],
  ['an ancestor', [tabs('a', { Box: { children: [tab] } })], 'a:1([/a calm hall])'],
  ['the nearest of two', [tabs('a', tabs('b', tab))], 'a:0(b:1([a/b calm hall]))'],
  ['no sibling', [tabs('a'), tab], 'a:0()[/ plain hall]'],
])('a drawn component injects %s', (_, ui, expected) => {
  expect(start()(JSON.stringify({ ui }))).toBe(expected);
});

test('a child that streams in later joins the same parent, and leaves it as it goes', () => {
  const draw = start();
  const reply = JSON.stringify({ ui: [tabs('a', tab, tab)] });
  const first = reply.slice(0, reply.lastIndexOf(',{"Tab"'));
  expect([first, reply, first].map((each) => draw(each)!.slice(0, 3))).toEqual(['a:1', 'a:2', 'a:1']);
});
