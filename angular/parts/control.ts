// Connects a control to a directive's element.
import {
  afterRenderEffect,
  computed,
  effect,
  ElementRef,
  inject,
  Renderer2,
  untracked,
  type ProviderToken,
  type Signal,
} from '@angular/core';
import { HeddleError } from 'heddle';
import type { Control, Look, Scope } from '#parts';
import { watch } from '../bridge.js';

/** The scope of each root directive. It is kept here, so that it is no member of the directive. */
export const scopes = /* @__PURE__ */ new WeakMap<object, Signal<unknown>>();

/** @param selector The root's, for the error. */
export function injectRoot<Within>(token: ProviderToken<object>, selector: string): Signal<Within> {
  const root = inject(token, { optional: true });
  if (!root) throw new HeddleError('invalid', `This part must stand inside an element with ${selector}.`);
  return scopes.get(root) as Signal<Within>;
}

/** Keeps a scope for as long as an item's id stays. */
export function itemScope<Parent, Item extends { readonly id: string }, Within>(
  parent: () => Parent,
  item: () => Item,
  Made: new (parent: Parent, item: Item) => Within,
): Signal<Within> {
  const id = computed(() => item().id);
  return computed(() => (id(), new Made(parent(), untracked(item))));
}

export const watchScope = <Within extends Scope, Value>(
  scope: () => Within,
  read: (scope: Within) => Value,
): Signal<Value> => watch(scope, ({ changes$ }) => changes$, read);

/** Makes the directive's element a control. The attributes and the content that the app gave it win. */
export function connectControl<Within extends Scope, Item = void>(
  control: Control<Within, Item>,
  scope: () => Within,
  item: () => Item = () => undefined as Item,
): void {
  const element: HTMLElement = inject(ElementRef).nativeElement;
  const renderer = inject(Renderer2);
  const json = watchScope(scope, (current) => JSON.stringify(control.look(current, item())));
  const look = computed(() => JSON.parse(json()) as Look);
  const isAbsent = computed(() => !!look().isAbsent);
  /** The attributes that are the control's, with the values that it gave them. */
  const written = new Map<string, string | null>();
  let text: Text | undefined;

  function write(name: string, given: string | number | boolean | undefined): void {
    const value = given === undefined || given === false ? null : given === true ? '' : String(given);
    if (element.getAttribute(name) !== (written.get(name) ?? null)) return;
    written.set(name, value);
    if (value === null) renderer.removeAttribute(element, name);
    else renderer.setAttribute(element, name, value);
  }

  function draw({ attributes = {}, text: words, label, isAbsent: hidden }: Look): void {
    if (words !== undefined && !element.hasChildNodes())
      renderer.appendChild(element, (text = renderer.createText('')));
    if (text) renderer.setValue(text, words ?? '');
    // Words name a button themselves. An icon or a sign does not.
    const needsName = !text && (!!element.firstElementChild || !/\p{L}/u.test(element.textContent));
    const all: Look['attributes'] = { 'aria-label': needsName ? label : undefined, ...attributes, hidden };
    for (const name of new Set([...written.keys(), ...Object.keys(all)])) write(name, all[name]);
    // A class with `display` would undo `hidden`.
    if (hidden) renderer.setStyle(element, 'display', 'none');
    else if (element.style.display === 'none') renderer.removeStyle(element, 'display');
  }

  effect(() => draw(look()));
  if (control.click)
    renderer.listen(
      element,
      'click',
      (event: Event) => void (event.defaultPrevented || control.click!(scope(), item(), element)),
    );
  if (control.connect)
    afterRenderEffect((onCleanup) => {
      const current = scope();
      if (isAbsent()) return;
      const life = new AbortController();
      untracked(() => control.connect!(current, element, life.signal));
      onCleanup(() => life.abort());
    });
}

/** Keeps a scope for as long as `subject` stays, and has its parts follow the options. */
export function rootScope<Subject, Options, Within extends { refresh(): void }>(
  subject: () => Subject,
  options: () => Options,
  create: (subject: Subject, read: () => Options) => Within,
): Signal<Within> {
  const latest = computed(options);
  const scope = computed(() => create(subject(), () => untracked(latest)));
  effect(() => {
    const current = scope();
    latest();
    untracked(() => current.refresh());
  });
  return scope;
}
