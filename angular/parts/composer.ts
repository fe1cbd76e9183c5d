import { computed, Directive, input, type InputSignal, type Signal } from '@angular/core';
import type { ContentPart } from 'heddle';
import {
  COMPOSER_ACTION,
  COMPOSER_FILE,
  COMPOSER_INPUT,
  COMPOSER_MENU,
  COMPOSER_OPTION,
  COMPOSER_PROBLEMS,
  COMPOSER_ROOT,
  type ComposerActionName,
  type MenuOption,
  type PartsComposer,
} from '#parts';
import { connectControl } from './control.js';
import { injectConversation } from './conversation.js';

function injectComposer(): Signal<PartsComposer> {
  const conversation = injectConversation();
  return computed(() => conversation().composer);
}

/**
 * The form that holds the composer's parts.
 *
 * @example
 * <form heddleComposerRoot><textarea heddleComposerInput></textarea></form>
 */
@Directive({ selector: '[heddleComposerRoot]' })
export class HeddleComposerRoot {
  constructor() {
    connectControl(COMPOSER_ROOT, injectComposer());
  }
}

/**
 * The text box, which holds the thread's draft. Enter sends, and pasted files are added.
 *
 * @example
 * <textarea heddleComposerInput placeholder="Ask about your order"></textarea>
 */
@Directive({ selector: 'textarea[heddleComposerInput]' })
export class HeddleComposerInput {
  constructor() {
    connectControl(COMPOSER_INPUT, injectComposer());
  }
}

/**
 * A button of the composer, which shows only while it applies.
 *
 * @example
 * <button heddleComposerAction="send"></button>
 */
@Directive({ selector: '[heddleComposerAction]' })
export class HeddleComposerAction {
  readonly action = input.required<ComposerActionName>({ alias: 'heddleComposerAction' });

  constructor() {
    connectControl(COMPOSER_ACTION, injectComposer(), this.action);
  }
}

/**
 * Why a file, a recording or a message was refused.
 *
 * @example
 * <p heddleComposerProblems class="error"></p>
 */
@Directive({ selector: '[heddleComposerProblems]' })
export class HeddleComposerProblems {
  constructor() {
    connectControl(COMPOSER_PROBLEMS, injectComposer());
  }
}

/**
 * A button that names one of the draft's files, and takes it out.
 *
 * @example
 * <button [heddleComposerFile]="file" class="chip"></button>
 */
@Directive({ selector: '[heddleComposerFile]' })
export class HeddleComposerFile {
  readonly file: InputSignal<ContentPart> = input.required({ alias: 'heddleComposerFile' });

  constructor() {
    connectControl(COMPOSER_FILE, injectComposer(), this.file);
  }
}

/**
 * The list of mentions or commands, while one is being typed.
 *
 * @example
 * <div heddleComposerMenu>@for (each of chat.menu(); track each.id) {<div [heddleComposerOption]="each"></div>}</div>
 */
@Directive({ selector: '[heddleComposerMenu]' })
export class HeddleComposerMenu {
  constructor() {
    connectControl(COMPOSER_MENU, injectComposer());
  }
}

/**
 * One mention or command in the menu.
 *
 * @example
 * <div [heddleComposerOption]="option">{{ option.name }}</div>
 */
@Directive({ selector: '[heddleComposerOption]' })
export class HeddleComposerOption {
  readonly option = input.required<MenuOption>({ alias: 'heddleComposerOption' });

  constructor() {
    connectControl(COMPOSER_OPTION, injectComposer(), this.option);
  }
}
