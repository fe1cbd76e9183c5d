import {
  ChangeDetectionStrategy,
  Component,
  computed,
  forwardRef,
  inject,
  InjectionToken,
  input,
  isSignal,
  signal,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { z } from 'zod';
import { streaming, type Interrupt } from 'heddle';
import type { Hooks, Part } from '../test/behaviour/driver.js';
import { describeBehaviour } from '../test/behaviour/index.js';
import * as heddle from './index.js';
import { HeddleInterrupts, HeddleMessage, HeddleToolCall, HeddleUi } from './index.js';

const renders: string[] = [];
const counted = (value: string) => (renders.push(value), value);

@Component({
  selector: 'app-card',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: '<ng-content select="h1" /><section [title]="counted(title())"><ng-content /></section>',
})
export class Card {
  title = input.required<string>();
  counted = counted;
}

@Component({
  selector: 'app-field',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: '<input [id]="counted(id())" [attr.data-clicks]="clicks" (click)="clicks = clicks + 1" />',
})
export class Field {
  id = input.required<string>({ alias: 'fieldId' });
  clicks = 0;
  counted = counted;
}

@Component({ template: '<i class="loading">Loading</i>' })
export class Loading {}

@Component({
  selector: 'Note',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: '<p class="note">{{ counted(text()) }}</p>',
})
export class Note {
  text = input.required<string>();
  counted = counted;
}

@Component({ selector: 'app-quote', template: '<q><ng-content /></q>' })
export class Quote {}

let bombsMade = 0;

@Component({
  selector: 'app-bomb',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: '<button class="bomb" (click)="light()">{{ label() }}</button>',
})
export class Bomb {
  when = input('render');
  isLit = signal(false);
  // A constructor cannot see inputs, so it goes by the order of the suite's three bombs.
  constructor() {
    if (bombsMade++ === 0) throw new Error('Boom');
  }
  light = () => queueMicrotask(() => this.isLit.set(true));
  label() {
    if (this.when() !== 'click' || this.isLit()) throw new Error('Boom');
    return this.when();
  }
}

@Component({ selector: 'app-weather', template: '<pre class="weather">{{ json() }}</pre>' })
export class Weather {
  name = input.required<string>();
  toolCallId = input.required<string>();
  status = input.required<string>();
  parameters = input.required<object>();
  args = input.required<object>();
  result = input.required<unknown>();
  json = () => JSON.stringify(plain(this)());
}

@Component({ selector: 'app-other', template: '<p class="other">{{ name() }}</p>' })
export class Other {
  name = input.required<string>();
}

@Component({
  selector: 'app-ask',
  template: `@if (respond(); as respond) {
    <button class="ask" (click)="respond('yes')">Yes</button>
  }`,
})
export class Ask {
  respond = input<(result: unknown) => void>();
}

@Component({
  selector: 'app-approve',
  template:
    '<button class="approve" (click)="resume()({ approved: true })">{{ interrupt().message }}</button>',
})
export class Approve {
  interrupt = input.required<Interrupt>();
  resume = input.required<(answer: unknown) => void>();
}

const { exposeComponent } = heddle;
const components = [
  exposeComponent(Card, { name: 'Card', description: '', input: { title: z.string() }, children: 'any' }),
  exposeComponent(Field, { name: 'Field', description: '', input: { id: z.string() }, fallback: Loading }),
  exposeComponent(Note, { description: '', input: { text: streaming(z.string()) } }),
  exposeComponent(Quote, { name: 'Quote', description: '', children: 'text' }),
  exposeComponent(Bomb, { name: 'Bomb', description: '', input: { when: z.string() } }),
];

/** Reads every signal, for a result that looks like React's. */
const plain = (source: object) => (): any =>
  Object.fromEntries(
    Object.entries(source).flatMap(([key, value]) =>
      key.startsWith('__') ? [] : [[key, isSignal(value) ? value() : value]],
    ),
  );
const asChat = (chat: heddle.ChatResource<any, any>) =>
  plain({ ...chat, messages: chat.value, status: chat.chatStatus });
const registering = (register: (options: any) => unknown) => (options?: () => any) => (
  register(options),
  () => undefined
);
const COMPLETION_STATUS: Record<string, string> = { loading: 'running', resolved: 'complete' };

const hooks: Hooks = {
  chat: (options) => asChat(heddle.chatResource(options)),
  uiChat: (options) => asChat(heddle.uiChatResource(options!)),
  agent(options) {
    const agent = heddle.injectAgent(options);
    // A view depends on the signals that it reads, which is Angular's way to ask for some updates only.
    return () => (options?.().updates || options?.().select ? { state: agent.state() } : plain(agent)());
  },
  draft: (options) => plain(heddle.injectDraft(options)),
  tool: registering(heddle.createTool),
  context: registering(heddle.injectAgentContext),
  threads(options) {
    const list = heddle.threadsResource(options);
    return plain({ ...list, threads: list.value });
  },
  renderTool: registering(heddle.injectRenderTool),
  defaultRenderTool: registering(heddle.injectDefaultRenderTool),
  component: registering(heddle.injectComponent),
  humanInTheLoop: registering(heddle.injectHumanInTheLoop),
  interrupt: heddle.injectInterrupt,
  completion(options) {
    const resource = heddle.structuredCompletionResource(options!);
    return () => ({
      ...plain(resource)(),
      status: COMPLETION_STATUS[resource.status()] ?? resource.status(),
    });
  },
  configureSuggestions: registering(heddle.injectConfigureSuggestions),
  suggestions: (options) => plain(heddle.injectSuggestions(options)),
  configuration: () => heddle.injectChatConfiguration() ?? (() => null),
  connection: heddle.injectConnectionStatus,
  json: (options) => plain(heddle.injectJsonParser(() => options!().text, options)),
  kit: (options) => heddle.injectUiKit(options!).render(() => options!().text),
};

/** A part's hooks run in its constructor, before any input is set, so the part comes by injection. */
const SLOT = new InjectionToken<{ part(): Part }>('slot');

@Component({
  selector: 'app-part',
  imports: [HeddleMessage, HeddleToolCall, HeddleInterrupts, HeddleUi, forwardRef(() => Parts)],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @let result = render();
    @if (part.draws === 'tree') {
      <heddle-ui [tree]="result" />
    } @else if (part.draws) {
      @for (message of result.messages; track message.id) {
        <li>
          <heddle-message [message]="message" />
          @for (call of message.toolCalls; track call.id) {
            <heddle-tool-call [call]="call" />
          }
        </li>
      }
      <heddle-interrupts />
    } @else {
      <app-parts [parts]="part.children ?? []" />
    }
  `,
})
export class PartView {
  part = inject(SLOT).part();
  read = computed(this.part.use?.(hooks) ?? (() => undefined));
  constructor() {
    this.part.onMount?.(this.read());
  }
  render() {
    const result = this.read();
    // In development Angular evaluates each template twice.
    if (this.part.seen.at(-1) !== result || !this.part.seen.length) this.part.seen.push(result);
    return result;
  }
}

@Component({
  selector: 'app-configured',
  imports: [PartView],
  providers: [heddle.provideChatConfiguration(() => inject(SLOT).part().configuration!())],
  template: '<app-part />',
})
export class Configured {}

@Component({
  selector: 'app-slot',
  imports: [PartView, Configured],
  providers: [{ provide: SLOT, useExisting: forwardRef(() => Slot) }],
  template: '@if (part().configuration) { <app-configured /> } @else { <app-part /> }',
})
export class Slot {
  part = input.required<Part>();
}

@Component({
  selector: 'app-parts',
  imports: [Slot],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template:
    '@for (part of parts(); track part) { @if (part.when?.() ?? true) { <app-slot [part]="part" /> } }',
})
export class Parts {
  parts = input.required<Part[]>();
}

describeBehaviour({
  components,
  cards: { Weather, Other, Ask, Approve, Broken: Bomb },
  renders,
  cell(initial) {
    const value = signal(initial);
    return Object.assign(() => value(), { set: (next: typeof initial) => (value.set(next), TestBed.tick()) });
  },
  mount(options, parts) {
    bombsMade = 0;
    TestBed.configureTestingModule({ providers: [heddle.provideHeddle(options)] });
    const fixture = TestBed.createComponent(Parts);
    fixture.componentRef.setInput('parts', parts);
    TestBed.tick();
    return { root: fixture.nativeElement, unmount: () => TestBed.resetTestingModule() };
  },
});
