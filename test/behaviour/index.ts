import { describe } from 'vitest';
import { cardBehaviour } from './cards.js';
import { chatBehaviour } from './chat.js';
import { componentBehaviour } from './components.js';
import { configurationBehaviour } from './configuration.js';
import { draftBehaviour, userChangeBehaviour } from './drafts.js';
import { backends, starter, type Driver } from './driver.js';
import { handlerBehaviour } from './handlers.js';
import { scopeBehaviour } from './scopes.js';
import { stateBehaviour } from './state.js';
import { threadBehaviour } from './threads.js';
import { turnBehaviour } from './turns.js';

/** All that React and Angular must both do, over HTTP, with each kind of backend. */
export function describeBehaviour(driver: Driver) {
  describe.each(backends)('with $name', (backend) => {
    const start = starter(driver, backend);
    describe('a chat', () => chatBehaviour(driver, start));
    describe('turns', () => turnBehaviour(driver, start));
    describe('handlers', () => handlerBehaviour(driver, start));
    describe('threads in a scope', () => scopeBehaviour(driver, start));
    describe('a draft', () => draftBehaviour(driver, start));
    describe('components', () => componentBehaviour(driver, start));
    describe('state', () => stateBehaviour(driver, start));
    describe('cards', () => cardBehaviour(driver, start));
    describe('configuration', () => configurationBehaviour(driver, start));
  });
  describe('users', () => userChangeBehaviour(driver, starter(driver, backends[1]!)));
  describe('stored threads', () => threadBehaviour(driver, starter(driver, backends[1]!)));
}
