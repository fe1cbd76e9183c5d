import { HttpClient, provideHttpClient, withFetch } from '@angular/common/http';
import { Component, computed, inject, signal, type Type } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { expect, onTestFinished, test } from 'vitest';
import { scriptedAgent, type Script } from 'heddle/testing';
import { listen } from '../test/runtime.js';
import { chatResource, createTool, HeddleChat, injectAgentContext, provideHeddle } from './index.js';

function start<App>(script: Script, app?: Type<App>) {
  const agent = scriptedAgent(script);
  const providers = [
    provideHeddle({ agentUrl: '/agent', fetch: agent.fetch }),
    provideHttpClient(withFetch()),
  ];
  TestBed.configureTestingModule({ providers });
  onTestFinished(() => void TestBed.resetTestingModule());
  const fixture = app && TestBed.createComponent(app);
  const chat = TestBed.runInInjectionContext(() => chatResource());
  TestBed.tick();
  return {
    agent,
    chat,
    app: fixture?.componentInstance as App,
    element: fixture?.nativeElement as HTMLElement,
  };
}

async function answerOf(handler: () => unknown) {
  const { agent, chat } = start([{ tool: 'act' }, 'Done']);
  TestBed.runInInjectionContext(() => createTool({ name: 'act', description: 'Act', handler }));
  await chat.send('Go');
  return agent.requests[1]!.messages.at(-1);
}

test.each([
  [200, { content: '{"message":"From the shop"}' }],
  [409, { error: expect.stringMatching(/^Http failure .* 409 Conflict: From the shop$/) }],
])('a request of HttpClient is made, and the agent learns of its %i', async (status, expected) => {
  const { url } = await listen((_, response) =>
    response.writeHead(status).end('{"message":"From the shop"}'),
  );
  expect(await answerOf(() => inject(HttpClient).post(url, {}))).toMatchObject(expected);
});

test('a signal gives its value, at any depth', async () => {
  const count = signal(2);
  expect(await answerOf(() => computed(() => ({ count })))).toMatchObject({ content: '{"count":2}' });
});

@Component({ selector: 'app-cart', template: '' })
export class Cart {
  constructor() {
    injectAgentContext({ description: 'Page', value: 'cart' });
  }
}

@Component({ imports: [Cart], template: '@if (isOpen()) { <app-cart /> }' })
export class Shop {
  isOpen = signal(false);
  go = createTool({ name: 'go', description: 'Go', handler: () => this.isOpen.set(true) });
}

test('the follow-up has the context of the page that a handler opened', async () => {
  const { agent, chat } = start([{ tool: 'go' }, 'Done'], Shop);
  await chat.send('Go');
  expect(agent.requests[1]!.context).toMatchObject([{ value: 'cart' }]);
});

@Component({ selector: 'app-composer', template: '{{ chat.threadId() }}' })
export class Composer {
  chat = chatResource();
}

@Component({
  imports: [HeddleChat],
  template: `
    <heddle-chat threadId="a" [composer]="composer" />
    <heddle-chat threadId="b" [composer]="composer" (threadChange)="told.push($event)" />
  `,
})
export class Pair {
  composer = Composer;
  told: string[] = [];
}

test('two ready-made chats have a thread each, and one reports its own New chat', async () => {
  const { app, element } = start([], Pair);
  await expect.poll(() => element.textContent).toBe('ab');
  element.lastElementChild!.shadowRoot!.querySelector<HTMLElement>('[aria-label="New chat"]')!.click();
  expect(app.told).toHaveLength(1);
  await expect.poll(() => element.textContent).toBe(`a${app.told[0]}`);
});
