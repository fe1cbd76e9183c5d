import { merge, type Subscription } from 'rxjs';
import { HeddleError, type Chat, type Labels, type ThreadMetadata } from 'heddle';
import { Part, partsChanged$ } from '#basics';
import { mergeLabels, type ChatSession } from '#binding';
import type { Theme } from '../view/chat/options.js';
import type { MountedView } from '../view/chat/view.js';
import type { ThreadListViewProps } from '../view/threads/view.js';
import { isOn, setOpen } from './booleans.js';
import { CHAT_ATTRIBUTES, ChatController, chatsChanged$, OFFERED, SETTINGS } from './chat-controller.js';
import { addTo, type PageRegistration } from './registration.js';

const threadListPart = /* @__PURE__ */ new Part('the thread list', () => import('../view/threads/view.js'));

const controllers = /* @__PURE__ */ new WeakMap<Element, ChatController>();

const toProperty = (attribute: string): string =>
  attribute.replace(/-(.)/g, (_, first: string) => first.toUpperCase());
const toAttribute = (property: string): string => property.replace(/[A-Z]/g, '-$&').toLowerCase();

/** What a script set before the element upgraded hides the class's accessors, so it is set again through them. */
function adoptProperties(element: HTMLElement): void {
  for (const [key, value] of Object.entries(element)) {
    if (!Object.getOwnPropertyDescriptor(Object.getPrototypeOf(element), key)?.set) continue;
    Reflect.deleteProperty(element, key);
    try {
      Reflect.set(element, key, value);
    } catch (error) {
      reportError(error);
    }
  }
}

// The classes are made on demand, since a server has no HTMLElement to extend.

function chatElement(): CustomElementConstructor {
  return class HeddleChat extends HTMLElement {
    static readonly observedAttributes = CHAT_ATTRIBUTES;
    readonly #controller = new ChatController(this);

    static {
      for (const key of [...OFFERED, ...SETTINGS]) {
        const accessors = {
          get(this: HeddleChat) {
            return this.#controller.properties[key];
          },
          set(this: HeddleChat, value: unknown) {
            this.#controller.setProperty(key, value);
          },
        };
        // Vue sets `:tool-cards` as a property only if the element has one of that very name.
        Object.defineProperties(this.prototype, { [key]: accessors, [toAttribute(key)]: accessors });
      }
      for (const name of ['show-header', 'show-tool-calls', 'show-usage'] as const) {
        Object.defineProperty(this.prototype, toProperty(name), {
          get(this: HeddleChat) {
            return isOn(this, name);
          },
          set(this: HeddleChat, value: boolean | undefined) {
            if (value == null) this.removeAttribute(name);
            else this.setAttribute(name, `${value}`);
          },
        });
      }
      for (const name of ['url', 'agent-url', 'agent-id', 'thread-id', 'mode', 'theme']) {
        Object.defineProperty(this.prototype, toProperty(name), {
          get(this: HeddleChat) {
            return this.getAttribute(name) ?? undefined;
          },
          set(this: HeddleChat, value: string | undefined) {
            if (value) this.setAttribute(name, value);
            else this.removeAttribute(name);
          },
        });
      }
    }

    constructor() {
      super();
      controllers.set(this, this.#controller);
      adoptProperties(this);
    }

    get chat(): Chat | undefined {
      this.#controller.flush();
      return this.#controller.chatForPage;
    }

    get state(): unknown {
      this.#controller.flush();
      return this.#controller.connection?.chat.snapshot.state ?? this.#controller.pendingState?.value;
    }

    set state(value: unknown) {
      if (this.#controller.connection) this.#controller.flush();
      if (this.#controller.connection) this.#controller.connection.chat.setState(value);
      else this.#controller.pendingState = { value };
    }

    get open(): boolean {
      return isOn(this, 'open');
    }

    set open(isOpen: boolean) {
      setOpen(this, isOpen);
    }

    async send(...args: Parameters<Chat['send']>): Promise<void> {
      this.#controller.flush();
      const { connection } = this.#controller;
      if (!connection)
        throw new HeddleError('invalid', 'Put <heddle-chat> on the page, with a url or an agent-url, first.');
      return connection.chat.send(...args);
    }

    register(registration: PageRegistration): () => void {
      return addTo(this.#controller.registrations, registration);
    }

    connectedCallback(): void {
      this.#controller.schedule();
    }

    disconnectedCallback(): void {
      this.#controller.schedule();
    }

    attributeChangedCallback(): void {
      this.#controller.schedule();
    }
  };
}

function threadListElement(): CustomElementConstructor {
  return class HeddleThreadList extends HTMLElement {
    static readonly observedAttributes = ['for', 'theme', 'limit'];
    #labels?: Partial<Labels>;
    #metadata?: ThreadMetadata;
    #shown?: MountedView<ThreadListViewProps> & { readonly chat: ChatSession };
    #watching?: Subscription;

    constructor() {
      super();
      adoptProperties(this);
    }

    get labels(): Partial<Labels> | undefined {
      return this.#labels;
    }

    set labels(labels: Partial<Labels> | undefined) {
      this.#labels = labels;
      this.#draw();
    }

    get metadata(): ThreadMetadata | undefined {
      return this.#metadata;
    }

    set metadata(metadata: ThreadMetadata | undefined) {
      this.#metadata = metadata;
      this.#draw();
    }

    connectedCallback(): void {
      this.#watching = merge(chatsChanged$, partsChanged$).subscribe(() => this.#draw());
      this.#draw();
    }

    disconnectedCallback(): void {
      this.#watching?.unsubscribe();
      this.#draw();
    }

    attributeChangedCallback(): void {
      this.#draw();
    }

    #draw(): void {
      const root = this.isConnected ? (this.getRootNode() as Document | ShadowRoot) : undefined;
      const id = this.getAttribute('for');
      const target = id ? root?.getElementById(id) : root?.querySelector('heddle-chat');
      const controller = target ? controllers.get(target) : undefined;
      const chat = controller?.connection?.chat;
      if (chat !== this.#shown?.chat) {
        this.#shown?.dispose();
        this.#shown = undefined;
      }
      const view = root && threadListPart.want();
      if (!chat || !view) return;
      const props = {
        labels: mergeLabels(controller.labels, this.#labels),
        theme: (this.getAttribute('theme') ?? target!.getAttribute('theme') ?? undefined) as
          Theme | undefined,
        limit: Number(this.getAttribute('limit')) || undefined,
        metadata: this.#metadata,
      };
      if (this.#shown) this.#shown.update(props);
      else this.#shown = { ...view.mountThreadList(this, chat, props), chat };
    }
  };
}

/**
 * Defines `<heddle-chat>` and `<heddle-thread-list>`, as the script tag does. On a server, or a second time, it
 * does nothing.
 *
 * @example
 * defineElements();
 * document.body.append(Object.assign(document.createElement('heddle-chat'), { url: '/api/heddle' }));
 */
export function defineElements(): void {
  // On a server, Lit leaves a stand-in for `customElements`, and none for `HTMLElement`.
  if (typeof HTMLElement === 'undefined' || typeof customElements === 'undefined') return;
  if (customElements.get('heddle-chat')) return;
  customElements.define('heddle-chat', chatElement());
  customElements.define('heddle-thread-list', threadListElement());
}
