import { ChangeDetectionStrategy, Component, Directive, input, type Signal } from '@angular/core';
import type { ChatMessage } from 'heddle';
import {
  MESSAGE_ACTION,
  MESSAGE_BODY,
  MESSAGE_EDITOR,
  MESSAGE_POSITION,
  MESSAGE_ROOT,
  MessageScope,
  type MessageActionName,
} from '#parts';
import { connectControl, injectRoot, itemScope, scopes, watchScope } from './control.js';
import { injectConversation } from './conversation.js';
import { HeddleMessageParts } from './message-parts.js';

/**
 * Holds the parts of one message. Each shows only where it applies, so one template serves every role.
 *
 * @example
 * <article [heddleMessageRoot]="message"><div heddleMessageBody></div></article>
 */
@Directive({ selector: '[heddleMessageRoot]' })
export class HeddleMessageRoot {
  readonly message = input.required<ChatMessage>({ alias: 'heddleMessageRoot' });

  constructor() {
    const scope = itemScope(injectConversation(), this.message, MessageScope);
    scopes.set(this, scope);
    connectControl(MESSAGE_ROOT, scope);
  }
}

const injectMessage = (): Signal<MessageScope> => injectRoot(HeddleMessageRoot, 'heddleMessageRoot');

/**
 * What a message says, which is also what is announced and read aloud. Without content it holds the message's parts.
 *
 * @example
 * <div heddleMessageBody class="prose"></div>
 */
@Component({
  selector: '[heddleMessageBody]',
  imports: [HeddleMessageParts],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: '<ng-content><heddle-message-parts [message]="message()" /></ng-content>',
})
export class HeddleMessageBody {
  readonly #scope = injectMessage();
  protected readonly message = watchScope(this.#scope, ({ message }) => message);

  constructor() {
    connectControl(MESSAGE_BODY, this.#scope);
  }
}

/**
 * The text box that takes the body's place while the user edits a message.
 *
 * @example
 * <textarea heddleMessageEditor></textarea><button heddleMessageAction="save"></button>
 */
@Directive({ selector: 'textarea[heddleMessageEditor]' })
export class HeddleMessageEditor {
  constructor() {
    connectControl(MESSAGE_EDITOR, injectMessage());
  }
}

/**
 * Which of a message's versions shows, such as "2 / 3", if it has several.
 *
 * @example
 * <button heddleMessageAction="previous"></button><span heddleMessagePosition></span>
 */
@Directive({ selector: '[heddleMessagePosition]' })
export class HeddleMessagePosition {
  constructor() {
    connectControl(MESSAGE_POSITION, injectMessage());
  }
}

/**
 * A button that acts on a message, and shows only on those that it applies to.
 *
 * @example
 * <button heddleMessageAction="regenerate">Try again</button>
 */
@Directive({ selector: '[heddleMessageAction]' })
export class HeddleMessageAction {
  readonly action = input.required<MessageActionName>({ alias: 'heddleMessageAction' });

  constructor() {
    connectControl(MESSAGE_ACTION, injectMessage(), this.action);
  }
}
