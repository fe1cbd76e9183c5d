import type { ClientOptions } from 'heddle';
import type { ChatProperties, HeddleChatElement, HeddleThreadListElement, Reflected } from './types.js';

/** A boolean, which a template may also give as text. */
type Flag = boolean | '' | 'true' | 'false';

/**
 * What a template may set on a `<heddle-chat>`. Frameworks take a name that starts with `on` for a listener, so
 * `onFeedback` and `onWarning` are left out.
 */
export interface ChatTemplateProps
  extends
    Omit<ChatProperties, `on${string}`>,
    Omit<Reflected, `show${string}`>,
    Pick<ClientOptions, 'transport' | 'credentials'>,
    Partial<Record<'open' | 'feedback' | Extract<keyof Reflected, `show${string}`>, Flag>>,
    Partial<Pick<HeddleChatElement, 'state'>> {}

/** What a template may set on a `<heddle-thread-list>`. */
export interface ThreadListTemplateProps
  extends Pick<HeddleThreadListElement, 'labels' | 'metadata'>, Pick<Reflected, 'theme'> {
  /** The `id` of its chat. The default is the first on the page. */
  for?: string;
  /** Threads in a page. */
  limit?: number | `${number}`;
}
