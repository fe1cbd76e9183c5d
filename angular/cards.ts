import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  ElementRef,
  inject,
  input,
  untracked,
  type Signal,
  type Type,
} from '@angular/core';
import type { InterruptProps, ToolCardProps } from 'heddle';
import {
  cardsOf,
  componentTool,
  DEFAULT_LABELS,
  humanTool,
  type Card,
  type InterruptCard,
  type OfferedCard,
  type ToolCard,
} from '#binding';
import { mountToolCard } from '#view';
import { keep } from './bridge.js';
import type { Accepted, View } from './components.js';
import { injectOpenInterrupts } from './open-interrupts.js';
import { toOptions, type Reactive } from './options.js';
import { CONFIGURATION, injectInternals } from './provider.js';
import { injectRegistration } from './registrations.js';

/** An input that declares its parameters must take those of the schema. */
type Taking<Instance, Args> = {
  [K in keyof Instance & ('parameters' | 'args')]: [Args] extends [Accepted<Instance[K]>]
    ? Instance[K]
    : never;
};
type ToolView<Instance, Args> = Type<Instance> &
  NoInfer<[Args] extends [never] ? unknown : Type<Taking<Instance, Args>>>;

export function injectCard<Given extends Card>(given: Reactive<Given>): Signal<Given> {
  const card = toOptions<Given>(given);
  const client = injectInternals();
  keep(client, (current) => () => cardsOf(current).set(card));
  effect(() => {
    const [cards, current] = [cardsOf(client()), card()];
    untracked(() => cards.set(card, current));
  });
  return card;
}

/**
 * Draws the calls of one tool, whether it runs on the server or here. `render` is a component, which gets those
 * of the `ToolCardProps` that it declares as inputs.
 *
 * @example
 * injectRenderTool({ name: 'weather', parameters: z.object({ city: z.string() }), render: WeatherCard });
 */
export function injectRenderTool<Instance, Args = never>(
  card: Reactive<ToolCard<ToolView<Instance, Args>, Args>>,
): void {
  injectCard<ToolCard>(card);
}

/**
 * Draws every call that has no card of its own: with the built-in card, or with `render`.
 *
 * @example
 * injectDefaultRenderTool({ render: PlainCard });
 */
export function injectDefaultRenderTool(
  given: Reactive<{ readonly render?: View; readonly agentId?: string }> = {},
): void {
  const options = toOptions<{ readonly render?: View; readonly agentId?: string }>(given);
  injectCard<ToolCard>(() => ({
    name: '*',
    agentId: options().agentId,
    render: options().render ?? BuiltInCard,
  }));
}

/**
 * Like `injectRenderTool`. With `parameters`, it also offers the component to the agent as a tool.
 *
 * @example
 * injectComponent({ name: 'showOrder', description: 'Shows an order', parameters: order, render: OrderCard });
 */
export function injectComponent<Instance, Args = never>(
  given: Reactive<OfferedCard<ToolView<Instance, Args>, Args>>,
): void {
  const card = injectCard<OfferedCard>(given);
  injectRegistration(() => componentTool(card()));
}

/**
 * A tool that a person answers. The chat is `waiting` until the card calls its `respond` input.
 *
 * @example
 * injectHumanInTheLoop({ name: 'confirm', description: 'Ask before deleting anything', render: ConfirmCard });
 */
export function injectHumanInTheLoop<Instance, Args = never>(
  given: Reactive<OfferedCard<ToolView<Instance, Args>, Args>>,
): void {
  const card = injectCard<OfferedCard>(given);
  injectRegistration(() => humanTool(card()));
}

/**
 * The agent's open questions, each with its `resume` and `decline`. With `render`, `<heddle-interrupts>` draws them.
 *
 * @example
 * readonly questions = injectInterrupt();
 */
export function injectInterrupt(
  given: Reactive<InterruptCard<View>> = {},
): Signal<readonly InterruptProps[]> {
  const card = injectCard<InterruptCard<View>>(given);
  const open = injectOpenInterrupts(() => card().agentId);
  return computed(() => open().filter(({ interrupt }) => card().when?.(interrupt) ?? true));
}

@Component({ selector: 'heddle-tool-card', template: '', changeDetection: ChangeDetectionStrategy.OnPush })
export class BuiltInCard {
  readonly name = input<string>();
  readonly status = input<string>();
  readonly parameters = input<unknown>();
  readonly result = input<unknown>();
  readonly error = input<unknown>();
  readonly respond = input<unknown>();
  readonly run = input<unknown>();

  constructor() {
    const host: HTMLElement = inject(ElementRef).nativeElement;
    const configuration = inject(CONFIGURATION, { optional: true });
    let update: ReturnType<typeof mountToolCard> | undefined;
    afterRenderEffect(() => {
      const keys = ['name', 'status', 'parameters', 'result', 'error', 'respond', 'run'] as const;
      const props = Object.fromEntries(keys.map((key) => [key, this[key]()])) as unknown as ToolCardProps;
      (update ??= mountToolCard(host))(props, configuration?.().labels ?? DEFAULT_LABELS);
    });
  }
}
