import type { Subscription } from 'rxjs';
import type { RegistryNode } from '../tools/registry.js';
import type { Chat } from './types.js';

/** The part of the Redux DevTools extension's API that is used here. */
export interface DevtoolsExtension {
  connect(options: object): { init(state: unknown): void; send(action: object, state: unknown): void };
}

/**
 * Shows a chat in the Redux DevTools extension, from when a registration gives it a `debugName` until
 * `lifetime` ends. Each event is an action, and so is each snapshot.
 */
export function offerToDevtools<State>(
  extension: DevtoolsExtension,
  chat: Chat<State> & { readonly registry: RegistryNode },
  lifetime: Subscription,
): void {
  let name: string | undefined;
  const connectIfNamed = (): void => {
    if (name || !(name = chat.registry.entries().findLast(({ debugName }) => debugName)?.debugName)) return;
    // A thread is a log, so the monitor can look at the past and cannot change it.
    const monitor = extension.connect({
      name,
      serialize: true,
      maxAge: 500,
      features: { pause: true, export: true },
    });
    monitor.init(chat.snapshot);
    lifetime.add(chat.events$.subscribe((event) => monitor.send(event, chat.snapshot)));
    lifetime.add(
      chat.snapshot$.subscribe((snapshot) =>
        monitor.send({ type: `snapshot: ${snapshot.status}` }, snapshot),
      ),
    );
  };
  lifetime.add(chat.registry.snapshot$.subscribe(connectIfNamed));
}
