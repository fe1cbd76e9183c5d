import { computed, inject, InjectionToken, signal, type Provider, type Signal } from '@angular/core';
import type { ChatConfiguration, ChatConfigurationOptions, Labels } from 'heddle';
import { createThreadId } from '#basics';
import {
  mergeLabels,
  nextThreadOf,
  resolveConfiguration,
  type Place,
  type ResolvedConfiguration,
} from '#binding';
import { watch } from './bridge.js';
import type { Reactive } from './options.js';
import { CLIENT, CONFIGURATION, createPlace, PLACE, toProviderOptions } from './provider.js';

const OPTIONS = /* @__PURE__ */ new InjectionToken<Signal<ChatConfigurationOptions>>(
  'Heddle configuration options',
);
const ABOVE = { optional: true, skipSelf: true };

/**
 * Sets the labels, agent, thread and modal state for an injector and those below it. A function may `inject()`.
 *
 * @example
 * providers: [provideChatConfiguration({ agentId: 'support', labels: { modalHeaderTitle: 'Help' } })]
 */
export function provideChatConfiguration(options: Reactive<ChatConfigurationOptions> = {}): Provider[] {
  return [
    { provide: OPTIONS, useFactory: () => toProviderOptions<ChatConfigurationOptions>(options) },
    { provide: CONFIGURATION, useFactory: createConfiguration },
    { provide: PLACE, useFactory: choosePlace },
  ];
}

function createConfiguration(): Signal<ResolvedConfiguration> {
  const parent = inject(CONFIGURATION, ABOVE);
  const options = inject(OPTIONS);
  const named = computed(() => options().threadId);
  // Each time that the app stops naming a thread, it is asking for a new one.
  const madeUpThreadId = computed(() => named() || createThreadId());
  const chosen = signal<boolean | undefined>(undefined);
  const setModalOpen = (isOpen: boolean): void => chosen.set(isOpen);
  let firstDefault: boolean | undefined;
  return computed(() => {
    firstDefault ??= options().isModalDefaultOpen;
    const isModalOpen = chosen() ?? firstDefault;
    return resolveConfiguration(parent?.() ?? null, options(), {
      madeUpThreadId: madeUpThreadId(),
      isModalOpen,
      setModalOpen,
    });
  });
}

function choosePlace(): Signal<Place> {
  const options = inject(OPTIONS);
  const inherited = inject(CONFIGURATION, ABOVE) && inject(PLACE, ABOVE);
  const own = createPlace();
  return computed(() =>
    inherited && !options().threadId && inherited().scope.home === own().scope.home ? inherited() : own(),
  );
}

/**
 * The configuration in force, or `null` outside any provider.
 *
 * @example
 * readonly configuration = injectChatConfiguration();
 * readonly threadId = computed(() => this.configuration?.().threadId);
 */
export function injectChatConfiguration(): Signal<ChatConfiguration> | null {
  const resolved = inject(CONFIGURATION, { optional: true });
  if (!resolved) return null;
  const place = inject(CLIENT, { optional: true }) && inject(PLACE);
  const onScreen =
    place &&
    watch(
      computed(() => place().scope.chat(resolved().agentId)),
      ({ snapshot$ }) => snapshot$,
      ({ snapshot }) => nextThreadOf(place()) ?? snapshot.threadId,
    );
  return computed(() => {
    const { isThreadMadeUp, ...configuration } = resolved();
    return { ...configuration, threadId: onScreen?.() ?? configuration.threadId };
  });
}

export function injectLabels(own: () => Partial<Labels> | undefined): Signal<Labels> {
  const configuration = inject(CONFIGURATION, { optional: true });
  return computed(() => mergeLabels(configuration?.().labels, own()));
}
