import { Component, inject, InjectionToken, input, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { expect, test } from 'vitest';
import { z } from 'zod';
import type { Client } from 'heddle';
import { scriptedAgent, type Script } from 'heddle/testing';
import * as heddle from './index.js';

const ROOM = new InjectionToken('room', { factory: () => 'kitchen' });

function within<T>(script: Script, create: () => T) {
  const agent = scriptedAgent(script);
  TestBed.configureTestingModule({ providers: [heddle.provideHeddle({ client: agent.client() })] });
  return [TestBed.runInInjectionContext(create), agent] as const;
}

test('a chat is a resource that keeps its value after a failure', async () => {
  const [chat] = within(['Hello', { error: 'No credit' }], heddle.chatResource);
  TestBed.tick();
  expect([chat.status(), chat.value(), chat.hasValue()]).toEqual(['resolved', [], true]);
  const sent = chat.send('Hi');
  expect([chat.status(), chat.chatStatus(), chat.isLoading(), chat.value().length]).toEqual([
    'reloading',
    'running',
    true,
    1,
  ]);
  await sent;
  expect(chat.snapshot()).toMatchObject({ status: 'resolved', value: { length: 2 } });
  await chat.send('More');
  expect([chat.status(), chat.error()?.message, chat.isLoading(), chat.value().length]).toEqual([
    'error',
    'No credit',
    false,
    3,
  ]);
});

test('a handler may inject, whether its tool was made in a component or outside any', async () => {
  const outside = heddle.createTool({ name: 'outside', description: '', handler: () => inject(ROOM) });
  const [chat, agent] = within([[{ tool: 'outside' }, { tool: 'inside' }], 'Done'], () => {
    heddle.createTool({ name: 'inside', description: signal('Live'), handler: () => inject(ROOM) });
    return heddle.chatResource({ tools: [outside] });
  });
  await chat.send('Where?');
  expect(agent.requests[0]!.tools).toMatchObject([{ description: 'Live' }, { name: 'outside' }]);
  expect(agent.requests[1]!.messages.slice(-2)).toMatchObject([
    { content: 'kitchen' },
    { content: 'kitchen' },
  ]);
});

test('a message sent right after the thread signal changes goes to the new thread', async () => {
  const threadId = signal('a');
  const [chat, agent] = within(
    () => 'Ok',
    () => heddle.chatResource({ threadId }),
  );
  TestBed.tick();
  await chat.send('1');
  threadId.set('b');
  expect([chat.threadId(), chat.value()]).toEqual(['b', []]);
  await chat.send('2');
  expect(agent.requests.map((request) => request.threadId)).toEqual(['a', 'b']);
});

@Component({ selector: 'app-room', template: '{{ chat.threadId() }}' })
export class Room {
  id = input.required<string>();
  chat = heddle.chatResource({ threadId: this.id });
  constructor() {
    heddle.injectAgentContext({ description: 'Room', value: this.id });
  }
}

test('options may be required inputs', async () => {
  const [, agent] = within(['Ok'], () => {});
  const fixture = TestBed.createComponent(Room);
  fixture.componentRef.setInput('id', 'den');
  await fixture.whenStable();
  await fixture.componentInstance.chat.send('Hi');
  expect(agent.requests).toMatchObject([{ threadId: 'den', context: [{ value: 'den' }] }]);
});

@Component({ selector: 'app-dimmer', template: '' })
export class Dimmer {
  dim = heddle.createTool({ name: 'dim', description: '', handler() {} });
}

@Component({
  imports: [Dimmer],
  providers: [heddle.provideHeddle(() => ({ client: inject(Connected).client() }))],
  template: '<app-dimmer />',
})
export class Connected {
  client = input.required<Client>();
}

test('a provider may depend on a required input, even above a tool that is made before it is set', async () => {
  const client = scriptedAgent([]).client();
  const fixture = TestBed.createComponent(Connected);
  fixture.componentRef.setInput('client', client);
  await fixture.whenStable();
  expect(client.registry.snapshot.tools).toMatchObject([{ name: 'dim' }]);
});

test('says what is wrong with a missing provider, and with a field that is no input', () => {
  expect(() => TestBed.runInInjectionContext(heddle.chatResource)).toThrow('provideHeddle');
  expect(() => heddle.exposeComponent(Room, { description: '', input: { chat: z.any() } as never })).toThrow(
    '"app-room" has no input "chat"',
  );
});
