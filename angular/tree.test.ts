import { Component, DestroyRef, inject, NgZone, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { expect, test, vi } from 'vitest';
import { muteErrors } from '../test/behaviour/driver.js';
import { exposeComponent, HeddleUi, injectUiKit, provideHeddle } from './index.js';

const read = signal<() => unknown>(() => 'Fine');
const onChildDestroyed = vi.fn();

@Component({ selector: 'app-parent', template: '{{ read()() }}<ng-content />' })
export class Parent {
  read = read;
}

@Component({ selector: 'app-child', template: ' child' })
export class Child {
  constructor() {
    inject(DestroyRef).onDestroy(onChildDestroyed);
  }
}

@Component({ imports: [HeddleUi], template: '<heddle-ui [tree]="tree()" />' })
export class Page {
  tree = injectUiKit({
    components: [
      exposeComponent(Parent, { name: 'Parent', description: '', children: 'any' }),
      exposeComponent(Child, { name: 'Child', description: '' }),
    ],
  }).render(() => '{"type":"Parent","children":[{"type":"Child"}]}');
}

function draw() {
  read.set(() => 'Fine');
  onChildDestroyed.mockClear();
  TestBed.configureTestingModule({ providers: [provideHeddle({ url: '/api', onWarning() {} })] });
  const root: HTMLElement = TestBed.createComponent(Page).nativeElement;
  TestBed.tick();
  expect(root.textContent).toBe('Fine child');
  return root;
}

test('the children of a component that throws are destroyed with it', () => {
  muteErrors();
  const root = draw();
  read.set(() => {
    throw new Error('Boom');
  });
  TestBed.tick();
  expect([root.textContent, onChildDestroyed.mock.calls.length]).toEqual(['', 1]);
});

test('with zone.js, a component’s own change is drawn in the zone, so that new listeners are heard', () => {
  const root = draw();
  // The zoneless stand-in, made to keep track as a real zone does.
  const zone = TestBed.inject(NgZone);
  let isInside = false;
  const entering = (next: boolean) => (work: () => unknown) => {
    const before = isInside;
    isInside = next;
    const result = work();
    isInside = before;
    return result;
  };
  Object.assign(zone, { isStable: false, run: entering(true), runOutsideAngular: entering(false) });
  read.set(() => (isInside ? 'Inside' : 'Outside'));
  zone.run(() => TestBed.tick());
  expect(root.textContent).toBe('Inside child');
});
