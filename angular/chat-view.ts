import {
  booleanAttribute,
  ChangeDetectionStrategy,
  Component,
  computed,
  Directive,
  inject,
  input,
  output,
  type InputSignal,
  type Signal,
} from '@angular/core';
import type { ChatOptions, Labels } from 'heddle';
import type { AttachmentOptions } from 'heddle/vanilla';
import type { Place } from '#binding';
import {
  createOutlets,
  mountChat,
  type ChatParts,
  type ChatViewOptions,
  type ChatViewProps,
  type Outlet,
} from '#view';
import { watch } from './bridge.js';
import type { ExposedComponent, View } from './components.js';
import { mount } from './mount.js';
import { CONFIGURATION, injectInternals, PLACE } from './provider.js';
import { injectSharedChat } from './shared-chat.js';
import { HeddleUi } from './tree.js';
import { injectLabels } from './configuration.js';
import { keepView } from './views.js';

/** By each chat's component, the place of what it draws, so that a custom composer or a card shares its thread. */
const placesWithin = /* @__PURE__ */ new WeakMap<HeddleChat, Signal<Place>>();

@Directive({
  selector: '[heddleWithinChat]',
  providers: [{ provide: PLACE, useFactory: () => placesWithin.get(inject(HeddleChat)) }],
})
export class WithinChat {}

@Directive({ selector: '[heddleOutlet]' })
export class ViewOutlet {
  readonly outlet = input.required<Outlet<View>>({ alias: 'heddleOutlet' });

  constructor() {
    const client = injectInternals();
    const content = watch(
      this.outlet,
      ({ content$ }) => content$,
      ({ content$ }) => content$.value,
    );
    mount(() => {
      const [shown, { warn }] = [content(), client().settings];
      return shown.tree
        ? { name: 'A component tree', view: HeddleUi, inputs: shown, warn }
        : { name: shown.name, view: shown.view, inputs: shown.props, warn };
    });
  }
}

/**
 * The ready-made chat. It shows the conversation that the resources in its scope share. A component that replaces
 * a part gets those of the part's props that it declares as inputs.
 *
 * @example
 * <heddle-chat mode="popup" [messageView]="{ assistantMessage: Reply }" />
 */
@Component({
  selector: 'heddle-chat',
  imports: [ViewOutlet, WithinChat],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @for (outlet of filled(); track outlet.slot) {
      <div heddleWithinChat [attr.slot]="outlet.slot" [style.display]="'contents'">
        <ng-container [heddleOutlet]="outlet" />
      </div>
    }
  `,
})
export class HeddleChat {
  readonly agentId = input<string>();
  readonly threadId = input<string>();
  /** The user has gone to another thread, as with "New chat". See `onThreadChange`. */
  readonly threadChange = output<string>();
  readonly components = input<readonly ExposedComponent[]>();
  /** Any other option of a `chatResource`, such as `tools`, `system` or `initialMessages`. */
  readonly options = input<ChatOptions>();
  /** Laid over the configuration's. */
  readonly labels: InputSignal<Partial<Labels> | undefined> = input();

  readonly mode = input<ChatViewOptions['mode']>();
  readonly theme = input<ChatViewOptions['theme']>();
  readonly defaultOpen = input(false, { transform: booleanAttribute });
  readonly showHeader = input(true, { transform: booleanAttribute });
  readonly showToolCalls = input(true, { transform: booleanAttribute });
  readonly showUsage = input(false, { transform: booleanAttribute });
  readonly attachments = input<AttachmentOptions | false>();
  readonly composerDisabled = input(false, { transform: booleanAttribute });
  readonly beforeSend = input<ChatViewOptions['beforeSend']>();
  readonly mentions = input<ChatViewOptions['mentions']>();
  readonly commands = input<ChatViewOptions['commands']>();
  readonly markdown = input<ChatViewOptions['markdown']>();
  readonly toolsMenu = input<ChatViewOptions['toolsMenu']>();
  /** An input and not an output, since the thumbs show only if something listens. */
  readonly feedback = input<ChatViewOptions['onFeedback']>();

  readonly messageView = input<ChatParts<View>['messageView']>();
  readonly activityView = input<ChatParts<View>['activityView']>();
  readonly welcomeScreen = input<View>();
  readonly header = input<View>();
  readonly composer = input<View>();

  readonly #outlets = createOutlets<View>();
  protected readonly filled = watch(
    () => this.#outlets,
    (outlets) => outlets,
    ({ value }) => value,
  );

  constructor() {
    const configuration = inject(CONFIGURATION, { optional: true });
    const labels = injectLabels(this.labels);
    const { chat, place } = injectSharedChat(
      computed(() => {
        const options = this.options();
        return {
          ...options,
          agentId: this.agentId() ?? options?.agentId,
          threadId: this.threadId() ?? options?.threadId,
          components: this.components() ?? options?.components,
          onThreadChange: (threadId: string) => {
            options?.onThreadChange?.(threadId);
            this.threadChange.emit(threadId);
          },
        };
      }),
    );
    placesWithin.set(this, place);
    const props = (): ChatViewProps => ({
      labels: labels(),
      isModalOpen: configuration?.().isModalOpen,
      setModalOpen: configuration?.().setModalOpen,
      mode: this.mode(),
      theme: this.theme(),
      defaultOpen: this.defaultOpen(),
      showHeader: this.showHeader(),
      showToolCalls: this.showToolCalls(),
      showUsage: this.showUsage(),
      attachments: this.attachments(),
      composerDisabled: this.composerDisabled(),
      beforeSend: this.beforeSend(),
      mentions: this.mentions(),
      commands: this.commands(),
      markdown: this.markdown(),
      toolsMenu: this.toolsMenu(),
      onFeedback: this.feedback(),
      messageView: this.messageView(),
      activityView: this.activityView(),
      welcomeScreen: this.welcomeScreen(),
      header: this.header(),
      composer: this.composer(),
    });
    keepView(chat, props, (host, current, first) => mountChat(host, current, this.#outlets, first));
  }
}
