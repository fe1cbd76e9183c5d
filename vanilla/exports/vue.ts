// `heddle/vue`: the types of the custom elements in Vue's templates. It has no code, and Vue is the app's own.
import type { ChatTemplateProps, ThreadListTemplateProps } from '../embed/template-types.js';
import type { ChatEvents, HeddleChatElement, HeddleThreadListElement } from '../embed/types.js';

/** Vue's type checker reads `@heddle-status` as `onHeddleStatus`. */
type Listeners = {
  [
    Type in keyof ChatEvents as Type extends `heddle-${infer Name}` ? `onHeddle${Capitalize<Name>}` : never
  ]?: (event: ChatEvents[Type]) => void;
};

// @ts-expect-error Vue is not installed here.
type Common = import('vue').HTMLAttributes & import('vue').ReservedProps;

type Tag<Element, Props> = new () => Element & { $props: Omit<Common, keyof Props> & Props };

// @ts-expect-error Vue is not installed here.
declare module 'vue' {
  interface GlobalComponents {
    'heddle-chat': Tag<HeddleChatElement, ChatTemplateProps & Listeners>;
    'heddle-thread-list': Tag<HeddleThreadListElement, ThreadListTemplateProps>;
  }
}
