import { Component, PLATFORM_ID } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { z } from 'zod';
import * as heddle from './index.js';
import { HeddleChat, HeddleMarkdown, HeddleMessage, HeddleThreadList } from './index.js';

const fetch = vi.fn(() => new Promise<Response>(() => {}));

// These are the two things by which Angular and its libraries know that they are on a server.
beforeEach(() => {
  vi.useFakeTimers();
  vi.stubGlobal('ngServerMode', true);
  TestBed.configureTestingModule({
    providers: [heddle.provideHeddle({ url: '/api', fetch }), { provide: PLATFORM_ID, useValue: 'server' }],
  });
});

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test('nothing makes a request', async () => {
  const { chat, threads } = TestBed.runInInjectionContext(() => ({
    chat: heddle.chatResource({ threadId: 't', initialState: { a: 1 } }),
    threads: heddle.threadsResource(),
    completion: heddle.structuredCompletionResource({ input: 'Oslo', schema: z.string() }),
  }));
  TestBed.tick();
  await chat.send('Hi');
  await vi.runAllTimersAsync();
  expect([chat.status(), chat.state(), threads.status()]).toEqual(['loading', { a: 1 }, 'loading']);
  expect(fetch).not.toHaveBeenCalled();
});

@Component({
  imports: [HeddleChat, HeddleMarkdown, HeddleThreadList],
  template: '<heddle-thread-list /><heddle-chat mode="popup" defaultOpen /><heddle-markdown text="Hi" />',
})
export class Views {}

test('the ready-made views are empty elements', async () => {
  const root: HTMLElement = TestBed.createComponent(Views).nativeElement;
  await vi.runAllTimersAsync();
  expect([...root.children].map((host) => [host.shadowRoot, host.textContent])).toEqual(
    Array(3).fill([null, '']),
  );
  expect(fetch).not.toHaveBeenCalled();
});

@Component({
  imports: [HeddleMessage],
  template: '@for (message of chat.value(); track message.id) { <heddle-message [message]="message" /> }',
})
export class Welcome {
  panel = heddle.injectAgent();
  chat = heddle.uiChatResource({
    components: [],
    initialMessages: [{ id: 'm', role: 'assistant', content: 'Welcome' }],
  });
}

test('the initial messages show, whichever resource asks for the chat first', async () => {
  const root: HTMLElement = TestBed.createComponent(Welcome).nativeElement;
  await vi.runAllTimersAsync();
  expect(root.textContent).toBe('Welcome');
});
