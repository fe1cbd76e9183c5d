import { computed, type Signal } from '@angular/core';
import type { InterruptProps } from 'heddle';
import { interruptProps } from '#binding';
import { injectSharedChat } from './shared-chat.js';

export function injectOpenInterrupts(agentId: () => string | undefined): Signal<readonly InterruptProps[]> {
  const { snapshot, actions } = injectSharedChat(() => ({ agentId: agentId() }));
  const interrupts = computed(() => snapshot().interrupts);
  return computed(() => interrupts().map((interrupt) => interruptProps(interrupt, actions)));
}
