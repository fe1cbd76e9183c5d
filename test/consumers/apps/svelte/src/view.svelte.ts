import type { DomView } from 'heddle/vanilla';
import { getAllContexts, mount, unmount, type Component } from 'svelte';

/** Lets Heddle draw a Svelte component, which gets the contexts of the component that calls this. */
export function view<Props extends object>(component: Component<Props>): DomView<Props> {
  const context = getAllContexts();
  return (first) => {
    let latest = $state.raw(first);
    const props = new Proxy({} as Props, {
      get: (_, key) => Reflect.get(latest, key),
      has: (_, key) => key in latest,
    });
    const element = document.createElement('div');
    const instance = mount(component, { target: element, props, context });
    return { element, update: (next) => (latest = next), dispose: () => unmount(instance) };
  };
}
