import type { DomView } from 'heddle/vanilla';
import { getCurrentInstance, h, render, type Component } from 'vue';

/** Lets Heddle draw a Vue component, which gets the app's plugins and what the app provides. */
export function useView<Props extends object>(component: Component): DomView<Props> {
  const { appContext } = getCurrentInstance()!;
  return () => {
    const element = document.createElement('div');
    return {
      element,
      update: (props) => render(Object.assign(h(component, { ...props }), { appContext }), element),
      dispose: () => render(null, element),
    };
  };
}
