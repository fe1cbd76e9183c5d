// The menu that "@" and "/" open in a composer.
import { BehaviorSubject } from 'rxjs';
import type { ContextEntry } from 'heddle';
import { messageOf } from '#basics';
import { splitContent } from '#binding';
import { changes, listen, set } from '../dom.js';
import type { ComposerState } from './composer.js';
import { closeOnEscape, isComposing } from './keys.js';
import type { Command, Mention } from './offers.js';

/** An entry of the composer's menu. */
export interface MenuOption {
  readonly kind: 'mention' | 'command';
  readonly name: string;
  readonly description?: string;
  /** Its element's `id`. */
  readonly id: string;
}

interface Menu {
  readonly options: readonly MenuOption[];
  readonly active: number;
}

const CLOSED: Menu = { options: [], active: 0 };
const MAX_OPTIONS = 50;
/** A command begins the text. A mention follows anything but the letters of an email address, and may have two words. */
const TRIGGER = /^\/([^\s/]*)$|(?<![\w.@/-])@((?:[^\s@]+ )?[^\s@]*)$/;
const MENTIONED = 'What the @-mentions in the user’s messages stand for';

const plain = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** Those that begin with the query come first. */
function matching<Entry extends Mention>(entries: readonly Entry[], query: string): Entry[] {
  const placeOf = ({ name }: Entry): number => plain(name).indexOf(plain(query));
  return entries
    .filter((entry) => placeOf(entry) >= 0)
    .sort((a, b) => Math.sign(placeOf(a)) - Math.sign(placeOf(b)));
}

let lastMenu = 0;

export class Triggers {
  readonly id = `heddle-menu-${++lastMenu}`;
  readonly menu$ = new BehaviorSubject(CLOSED);
  readonly #entries = new WeakMap<MenuOption, Mention & Command>();
  /** By name, the results of searches that the user has chosen. */
  readonly #chosen = new Map<string, Mention>();
  #input?: HTMLTextAreaElement;
  #search?: AbortController;
  /** The text before the caret when the menu was last closed on purpose. It stays closed until that changes. */
  #dismissedAt?: string;

  constructor(private readonly composer: ComposerState) {}

  get #typed(): string {
    return this.#input!.value.slice(0, this.#input!.selectionStart);
  }

  connect(input: HTMLTextAreaElement, signal: AbortSignal): void {
    this.#input = input;
    const { chat } = this.composer;
    const subscription = this.menu$.subscribe(({ options, active }) =>
      set(input, {
        'aria-autocomplete': options.length ? 'list' : undefined,
        'aria-controls': options.length ? this.id : undefined,
        'aria-activedescendant': options[active]?.id,
      }),
    );
    subscription.add(chat.draft$.subscribe(({ text }) => text || this.#close()));
    // The registry is read for every frame of a reply.
    const hasChanged = changes();
    let context: ContextEntry[] = [];
    subscription.add(
      chat.registry.add(() => {
        const last = chat.snapshot.messages.findLast(({ role }) => role === 'user');
        if (hasChanged(last, this.composer.options().mentions)) context = this.#context();
        return { context };
      }),
    );
    signal.addEventListener('abort', () => (subscription.unsubscribe(), this.#close()));

    listen(input, 'input', () => void this.#look(), signal);
    listen(input, 'click', () => void this.#look(), signal);
    listen(input, 'keyup', ({ key }) => /Left|Right|Home|End/.test(key) && void this.#look(), signal);
    listen(input, 'blur', () => this.#close(), signal);
    // Before the key can send the message.
    listen(input, 'keydown', (event) => this.#press(event), signal, true);
    closeOnEscape(input, () => !!this.menu$.value.options.length && this.#dismiss());
    if (input.matches(':focus')) void this.#look();
  }

  activate(active: number): void {
    if (active !== this.menu$.value.active) this.menu$.next({ ...this.menu$.value, active });
  }

  choose(option: MenuOption): void {
    const input = this.#input!;
    const entry = this.#entries.get(option)!;
    const start = TRIGGER.exec(this.#typed)?.index ?? input.selectionStart;
    const isMention = option.kind === 'mention';
    const text = isMention ? `@${entry.name} ` : (entry.text ?? (entry.run ? '' : `/${entry.name} `));
    if (isMention) this.#chosen.set(entry.name, entry);
    input.setRangeText(text, start, input.selectionStart, 'end');
    this.#dismissedAt = this.#typed;
    input.dispatchEvent(new Event('input', { bubbles: true }));
    if (!isMention) (async () => entry.run?.())().catch((error) => this.composer.report(messageOf(error)));
  }

  #press(event: KeyboardEvent): void {
    const { options, active } = this.menu$.value;
    if (!options.length || isComposing(event) || event.shiftKey) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) this.activate((active + step + options.length) % options.length);
    else if (event.key === 'Enter' || event.key === 'Tab') this.choose(options[active]!);
    else return;
    event.preventDefault();
    event.stopImmediatePropagation();
    const root = this.#input!.getRootNode() as Document;
    if (step)
      root.getElementById(options[this.menu$.value.active]!.id)?.scrollIntoView?.({ block: 'nearest' });
  }

  async #look(): Promise<void> {
    const { mentions = [], commands = [] } = this.composer.options();
    const [found, command, query = ''] =
      (this.#typed !== this.#dismissedAt && TRIGGER.exec(this.#typed)) || [];
    if (found === undefined) return this.#close();
    this.#dismissedAt = undefined;
    this.#search?.abort();
    if (command !== undefined) return this.#show('command', matching(commands, command));
    if (typeof mentions !== 'function') return this.#show('mention', matching(mentions, query));
    // A search need not know that a name is finished, so it gets one word.
    if (query.includes(' ')) return this.#close();
    const { signal } = (this.#search = new AbortController());
    try {
      const entries = await mentions(query, { signal });
      if (!signal.aborted) this.#show('mention', entries);
    } catch (error) {
      if (signal.aborted) return;
      this.#close();
      this.composer.report(messageOf(error));
    }
  }

  #show(kind: MenuOption['kind'], entries: readonly Mention[]): void {
    const options = entries.slice(0, MAX_OPTIONS).map((entry, index) => {
      const option = { kind, name: entry.name, description: entry.description, id: `${this.id}-${index}` };
      this.#entries.set(option, entry);
      return option;
    });
    this.menu$.next({ options, active: 0 });
  }

  #dismiss(): void {
    this.#dismissedAt = this.#typed;
    this.#close();
  }

  #close(): void {
    this.#search?.abort();
    if (this.menu$.value.options.length) this.menu$.next(CLOSED);
  }

  #context(): ContextEntry[] {
    const { chat } = this.composer;
    const { mentions } = this.composer.options();
    const known = [...this.#chosen.values(), ...(Array.isArray(mentions) ? (mentions as Mention[]) : [])];
    if (!known.length) return [];
    const said = chat.snapshot.messages.flatMap((each) =>
      each.role === 'user' ? splitContent(each.content).text : [],
    );
    const written = said.join('\n');
    const isNamed = ({ name, value }: Mention): boolean =>
      value !== undefined &&
      written
        .split(`@${name}`)
        .slice(1)
        .some((rest) => !/^\w/.test(rest));
    const named = written.includes('@') ? known.filter(isNamed) : [];
    const value = Object.fromEntries(named.map(({ name, value }) => [`@${name}`, value]));
    return named.length ? [{ description: MENTIONED, value }] : [];
  }
}
