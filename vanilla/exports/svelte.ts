// `heddle/svelte`: the types of the custom elements in Svelte's markup. It has no code, and Svelte is the app's own.
import type { ChatTemplateProps, ThreadListTemplateProps } from '../embed/template-types.js';
import type { ChatEvents, HeddleChatElement, HeddleThreadListElement } from '../embed/types.js';

/** Svelte checks a name as it is written, so the attributes are listed beside the properties that reflect them. */
interface ChatAttributes {
  'agent-url'?: string;
  'agent-id'?: string;
  'thread-id'?: string;
  'show-header'?: ChatTemplateProps['showHeader'];
  'show-tool-calls'?: ChatTemplateProps['showToolCalls'];
  'show-usage'?: ChatTemplateProps['showUsage'];
}

type Listeners = {
  [Type in keyof ChatEvents as `on${Type}` | `on:${Type}`]?: (event: ChatEvents[Type]) => void;
};

// @ts-expect-error Svelte is not installed here.
type Common<Element extends HTMLElement> = import('svelte/elements').HTMLAttributes<Element>;

// @ts-expect-error Svelte is not installed here.
declare module 'svelte/elements' {
  interface SvelteHTMLElements {
    'heddle-chat': Common<HeddleChatElement> & ChatTemplateProps & ChatAttributes & Listeners;
    'heddle-thread-list': Common<HeddleThreadListElement> & ThreadListTemplateProps;
  }
}
