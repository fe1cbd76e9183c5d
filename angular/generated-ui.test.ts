import { Component } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  chatResource,
  HeddleGeneratedUi,
  injectGeneratedUi,
  provideChatConfiguration,
  provideHeddle,
} from 'heddle/angular';
import { scriptedAgent } from 'heddle/testing';
import { expect, test } from 'vitest';

@Component({
  imports: [HeddleGeneratedUi],
  template: `
    @for (message of chat.value(); track message.id) {
      <heddle-generated-ui [message]="message" />
    }
  `,
})
class Conversation {
  readonly chat = chatResource();

  constructor() {
    injectGeneratedUi();
  }
}

test('a hand-built chat offers the tool, and draws one card until it is destroyed', async () => {
  const agent = scriptedAgent([{ tool: 'generateSandboxedUi', args: { html: '<p>Hi</p>' } }, 'There.']);
  TestBed.configureTestingModule({
    providers: [
      provideHeddle({ agentUrl: '/agent', fetch: agent.fetch, openGenerativeUI: true }),
      provideChatConfiguration({ labels: { generatedUiTitle: 'Widget' } }),
    ],
  });
  const fixture = TestBed.createComponent(Conversation);
  await fixture.componentInstance.chat.send('Build it');
  expect(agent.requests[0]!.tools).toMatchObject([{ name: 'generateSandboxedUi' }]);
  const cards = () =>
    [...(fixture.nativeElement as HTMLElement).children].flatMap((host) => host.shadowRoot ?? []);
  await expect.poll(() => cards().map((card) => card.querySelector('iframe')?.title)).toEqual(['Widget']);

  const [card] = cards();
  fixture.destroy();
  expect(card!.childElementCount).toBe(0);
});
