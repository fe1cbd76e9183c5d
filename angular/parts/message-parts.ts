import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  computed,
  Directive,
  ElementRef,
  inject,
  input,
  type InputSignal,
  type Signal,
} from '@angular/core';
import type { ChatMessage, Labels } from 'heddle';
import {
  createPainter,
  fillLabel,
  piecesOf,
  viewsOf,
  type Conversation,
  type ConversationOptions,
  type Label,
  type PaintedPiece,
} from '#parts';
import { HeddleToolCall } from '../card-outlets.js';
import type { View } from '../components.js';
import { injectLabels } from '../configuration.js';
import { injectScopeChat } from '../provider.js';
import { HeddleUi } from '../tree.js';
import { ActivityOutlet } from './activity.js';
import { scopes } from './control.js';
import { HeddleConversationRoot } from './conversation.js';

@Directive({ selector: '[heddlePiece]', host: { '[attr.data-part]': 'piece().kind' } })
export class PieceOutlet {
  readonly piece = input.required<PaintedPiece>({ alias: 'heddlePiece' });
  readonly label = input.required<Label>();
  readonly markdown: InputSignal<ConversationOptions['markdown']> = input();

  constructor() {
    const paint = createPainter(inject(ElementRef).nativeElement);
    afterRenderEffect(() => paint(this.piece(), this.label(), this.markdown()));
  }
}

/**
 * All that a message holds, with no box around it and no styles: text, Markdown, components, tool cards, files,
 * sources, or an activity's interface. It also serves a ready-made chat's replaced message.
 *
 * @example
 * <heddle-message-parts [message]="message()" />
 */
@Component({
  selector: 'heddle-message-parts',
  imports: [ActivityOutlet, HeddleToolCall, HeddleUi, PieceOutlet],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { '[style.display]': '"contents"' },
  template: `
    @for (piece of pieces(); track piece.kind + piece.key) {
      @if (piece.kind === 'tree') {
        <heddle-ui [tree]="piece.tree" />
      } @else if (piece.kind === 'call') {
        <heddle-tool-call [call]="piece.call" [agentId]="chat().agentId" />
      } @else if (piece.kind === 'activity') {
        <div [heddleActivity]="message()" [chat]="chat()" [labels]="labels()" [markdown]="markdown()"></div>
      } @else {
        <div [heddlePiece]="piece" [label]="label" [markdown]="markdown()"></div>
      }
    }
  `,
})
export class HeddleMessageParts {
  readonly message = input.required<ChatMessage>();
  readonly agentId = input<string>();

  readonly #labels = injectLabels(() => undefined);
  readonly #scopeChat = injectScopeChat(this.agentId);
  /** @internal */
  protected readonly conversation = scopes.get(inject(HeddleConversationRoot, { optional: true }) ?? this) as
    Signal<Conversation> | undefined;
  /** @internal */
  protected readonly chat = computed(() => this.conversation?.().chat ?? this.#scopeChat());
  /** @internal */
  protected readonly labels = (): Labels => this.conversation?.().options().labels ?? this.#labels();
  /** @internal */
  protected readonly markdown = (): ConversationOptions['markdown'] =>
    this.conversation?.().options().markdown;
  /** @internal */
  protected readonly label: Label = (key) => fillLabel(this.labels()[key]);
  /** @internal */
  protected readonly pieces = computed(() =>
    piecesOf(this.message(), viewsOf<View>(this.chat()), this.label, !!this.conversation),
  );
}
