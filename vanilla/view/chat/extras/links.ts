import { h, set } from '../../../dom.js';

/** A URL that leads to a web page, and nothing else. */
export function webUrlOf(href = '', base?: string): URL | undefined {
  try {
    const url = new URL(href, base);
    return /^https?:$/.test(url.protocol) ? url : undefined;
  } catch {
    return undefined;
  }
}

/** Makes a link open in a new tab, which learns nothing of this page. */
export const leadTo = (link: HTMLAnchorElement, { href }: URL): HTMLAnchorElement =>
  set(link, { href, target: '_blank', rel: 'noopener noreferrer' });

/** A name with a quieter detail. The name is the model's, so its direction must not reach its neighbours. */
export const caption = (name: string, detail = ''): HTMLElement =>
  h('span', 'caption', h('bdi', 'name', name), ' ', detail && h('bdi', 'detail', detail));

export const hostOf = ({ host }: URL): string => host.replace(/^www\./, '');
