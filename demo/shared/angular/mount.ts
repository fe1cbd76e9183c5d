import { DestroyRef, inject, signal, type Signal, type Type } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideChatConfiguration, provideHeddle } from 'heddle/angular';
import { route } from '../route.js';
import type { Store } from '../store.js';

export function injectStore<T>({ get, subscribe }: Store<T>): Signal<T> {
  const value = signal(get());
  inject(DestroyRef).onDestroy(subscribe(() => value.set(get())));
  return value;
}

/** Starts a page whose resources talk to one agent, on the thread that the URL names. */
export function mount(app: Type<unknown>, agentId: string): void {
  const threadId = signal(route.get());
  route.subscribe(() => threadId.set(route.get()));
  void bootstrapApplication(app, {
    providers: [provideHeddle({ url: '/api/heddle' }), provideChatConfiguration({ agentId, threadId })],
  });
}
