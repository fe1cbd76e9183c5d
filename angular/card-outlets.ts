import { ChangeDetectionStrategy, Component, Directive, input, type Signal } from '@angular/core';
import type { ChatToolCall, InterruptProps } from 'heddle';
import { cardsOf, toolCardProps, type Cards } from '#binding';
import { watch } from './bridge.js';
import { injectOpenInterrupts } from './open-interrupts.js';
import type { View } from './components.js';
import { mount } from './mount.js';
import { injectAgentId, injectInternals, injectScopeChat } from './provider.js';

function injectFound<Found>(find: (cards: Cards) => Found): Signal<Found> {
  const client = injectInternals();
  return watch(
    () => cardsOf(client()),
    ({ snapshot$ }) => snapshot$,
    find,
  );
}

@Directive({ selector: '[heddleCall]' })
export class CallOutlet {
  readonly call = input.required<ChatToolCall>({ alias: 'heddleCall' });
  readonly agentId = input<string>();

  constructor() {
    const chat = injectScopeChat(this.agentId);
    const found = injectFound((cards) => cards.forTool<View>(this.call().function.name, chat().agentId));
    mount(() => {
      const [call, card] = [this.call(), found()];
      if (!card) return undefined;
      const name = `The card of ${call.function.name}`;
      const inputs = toolCardProps(call, card, chat());
      return { name, key: call.id, view: card.render, inputs, warn: chat().home.settings.warn };
    });
  }
}

/**
 * Draws a call with its card, or nothing if it has none.
 *
 * @example
 * <heddle-tool-call [call]="call" />
 */
@Component({
  selector: 'heddle-tool-call',
  imports: [CallOutlet],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { '[style.display]': '"contents"' },
  template: '<ng-container [heddleCall]="call()" [agentId]="agentId()" />',
})
export class HeddleToolCall {
  readonly call = input.required<ChatToolCall>();
  readonly agentId = input<string>();
}

@Directive({ selector: '[heddleQuestion]' })
export class QuestionOutlet {
  readonly question = input.required<InterruptProps>({ alias: 'heddleQuestion' });
  readonly agentId = input<string>();

  constructor() {
    const client = injectInternals();
    const agentId = injectAgentId(this.agentId);
    const view = injectFound(
      (cards) => cards.forInterrupt<View>(this.question().interrupt, agentId())?.render,
    );
    const name = 'The card of an interrupt';
    mount(() => view() && { name, view: view()!, inputs: this.question(), warn: client().settings.warn });
  }
}

/**
 * Draws each of the agent's open questions with the `render` that an `injectInterrupt` gave for it.
 *
 * @example
 * <heddle-interrupts />
 */
@Component({
  selector: 'heddle-interrupts',
  imports: [QuestionOutlet],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { '[style.display]': '"contents"' },
  template: `
    @for (question of questions(); track question.interrupt.id) {
      <ng-container [heddleQuestion]="question" [agentId]="agentId()" />
    }
  `,
})
export class HeddleInterrupts {
  readonly agentId = input<string>();
  protected readonly questions = injectOpenInterrupts(this.agentId);
}
